// Whether this Node is too old. It imports nothing, so that it can be asked before any code that needs a later one.

/** As `engines` in package.json. */
const NEEDED = { major: 20, minor: 20 };

export interface OldNode {
  message: string;
  /** An earlier release of the right major version mostly works, so it is only warned. */
  mayWork: boolean;
}

/** Nothing if this Node is recent enough. */
export function oldNode(): OldNode | undefined {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major > NEEDED.major || (major === NEEDED.major && minor >= NEEDED.minor)) {
    return undefined;
  }
  return {
    message: `impl-review needs Node ${NEEDED.major}.${NEEDED.minor} or later, and this is Node ${process.versions.node}`,
    mayWork: major === NEEDED.major,
  };
}

export const UPGRADE_NODE = "install a later Node, from nodejs.org or with a version manager such as fnm";

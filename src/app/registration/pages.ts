export function askForUrlPage(problem?: string): string {
  return page(`${problem ? `<p role="alert"><strong>${escaped(problem)}</strong></p>` : ""}
<p>At which address will GitHub reach this App? It must be public, so localhost will not do. For a trial, a channel
of smee.io can relay to this machine. You can change the address later, in the App's settings.</p>
<form action="/probot">
<label>Public URL <input name="webhook_url" type="url" size="50" placeholder="https://reviews.example.com" required></label>
<button>Continue</button>
</form>`);
}

export function registerPage(createAppUrl: string, manifest: object, webhookUrl: string): string {
  return page(`<p>GitHub will send webhooks to <code>${escaped(webhookUrl)}</code>.</p>
<form action='${escaped(createAppUrl)}' method="post">
<input type="hidden" name="manifest" value='${escaped(JSON.stringify(manifest))}'>
<button>Register GitHub App</button>
</form>`);
}

function page(body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Register impl-review</title>
<body style="font-family: sans-serif; max-width: 44em; margin: 3em auto">
<h1>Register impl-review</h1>
${body}
<p>If the App exists already, put its <code>APP_ID</code>, <code>PRIVATE_KEY</code> and <code>WEBHOOK_SECRET</code>
in <code>.env</code> and start again.</p>
</html>
`;
}

/** For text, and for an attribute in single quotes. */
function escaped(text: string): string {
  return text.replace(/[&<>']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export interface User {
  login: string;
  type?: "User" | "Bot";
}

export function userJson(login: string): User {
  return { login, type: login.endsWith("[bot]") ? "Bot" : "User" };
}

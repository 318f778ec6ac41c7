export { implReview as default } from "./app/probot-app.js";

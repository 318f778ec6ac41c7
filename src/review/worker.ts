export { analyse as default } from "./analysis/analyse.js";

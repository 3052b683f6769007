export { openApp } from '../support/chrome.mjs';

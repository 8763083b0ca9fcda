// All that our JavaScript needs of Streamlit's page and that Streamlit does not document.
// tests/browser/test_streamlit.py fails if one of these, or a selector in ui/page.css, moves.

/** @type {() => HTMLElement | null} */
const app = () => document.querySelector('[data-testid="stApp"]');

/** @type {() => boolean} Whether no run of the script is under way. */
export const isIdle = () => (app()?.dataset.testScriptState ?? "notRunning") === "notRunning";

/** @type {() => boolean} */
export const isConnected = () => (app()?.dataset.testConnectionState ?? "CONNECTED") === "CONNECTED";

/** @param {() => void} listener Hears when the page has found its server again, which may be a new one. */
export function onReconnection(listener) {
  let connected = isConnected();
  const check = () => {
    if (isConnected() && !connected) listener();
    connected = isConnected();
  };
  new MutationObserver(check).observe(app(), { attributeFilter: ["data-test-connection-state"] });
}

/** @type {(inside: Element) => Element} The element that holds the main area's content. */
export const mainArea = (inside) => inside.closest('[data-testid="stMainBlockContainer"]') ?? document.body;

/** A download takes the focus out of a dialog, which then does not hear Esc. */
export function closeDialogOnEscape() {
  addEventListener("keydown", ({ key, target }) => {
    if (key === "Escape" && target === document.body)
      document.querySelector('[role="dialog"] button[aria-label="Close"]')?.click();
  });
}

/** @returns {Promise<void>} Settles once Streamlit has loaded the sidebar's controls, or has had long enough. */
export async function sidebarLoaded() {
  const loading = () => !document.querySelector('[data-testid="stSidebar"] input');
  for (let waited = 0; waited < 3000 && loading(); waited += 50)
    await new Promise((resolve) => setTimeout(resolve, 50));
}

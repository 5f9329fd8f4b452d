/* global importScripts, wasm_bindgen */
// Starts the worker. A failure is thrown outside the promise, so that the page hears of it.

importScripts("./worker.js");
// @ts-expect-error: defined by the script just imported
wasm_bindgen({ module_or_path: "./worker_bg.wasm" }).catch(reportError);

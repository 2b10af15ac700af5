// What the script from wasm-bindgen defines.

declare const wasm_bindgen: {
  (source: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  answer(request: string): string;
};

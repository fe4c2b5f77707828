//! nomstep as WebAssembly. src/browser/ says what the requests and the responses are.

#[wasm_bindgen::prelude::wasm_bindgen]
pub fn respond(request: String) -> String {
    nomstep::__respond(&request)
}

//! Writes the engine's JavaScript bindings. It does what the `wasm-bindgen` program would, in the
//! version that the engine is locked to, with nothing to install.

fn main() -> anyhow::Result<()> {
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path("target/wasm32-unknown-unknown/release/engine.wasm")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .generate("target/bindings")
}

//! Writes the JavaScript and the types for a WebAssembly file: `lincomp-bind FILE FOLDER`.
//!
//! This is the one job of wasm-bindgen's program that the page needs. Built here, it always has the library's version.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, file, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give the WebAssembly file and the folder to write to".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(file).out_name("lincomp").typescript(true).omit_default_module_path(true).web(true)?;
    Ok(bindgen.remove_producers_section(true).generate(folder)?)
}

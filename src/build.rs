//! The files under sessions/ are built into the program, so a new one must cause a rebuild.

fn main() {
    println!("cargo::rerun-if-changed=sessions");
}

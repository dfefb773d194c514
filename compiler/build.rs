//! Makes Tansy's parser, and leaves the reports on its tables in `target/tables`.

use std::env;
use std::path::PathBuf;

fn main() {
    // A link to lang-spec/tansy.grammar. `cargo package` copies the file that it points at.
    let build = parsergen::Build::new("tansy.grammar");
    target_folder().into_iter().fold(build, |build, target| build.reports(target.join("tables"))).run();
}

/// Cargo tells only `OUT_DIR`, which is `TARGET_FOLDER/[TRIPLE/]PROFILE/build/…`. Going by that, and not by the place
/// of the sources, keeps `CARGO_TARGET_DIR` and `cargo install` inside their own folders.
fn target_folder() -> Option<PathBuf> {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR")?);
    let above_profile = out_dir.ancestors().take(4).find(|folder| folder.ends_with("build"))?.parent()?.parent()?;
    // A target folder may itself be named after the triple, but then it has Cargo's own file.
    let is_triple = above_profile.ends_with(env::var_os("TARGET")?) && !above_profile.join(".rustc_info.json").exists();
    Some(if is_triple { above_profile.parent()? } else { above_profile }.to_owned())
}

//! Makes a documented module of every Markdown page, so that rustdoc runs its snippets.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
};

const ROOTS: [&str; 2] = ["README.md", "docs"];

fn main() -> io::Result<()> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the workspace");
    let mut pages = Vec::new();
    for root in ROOTS.map(|root| workspace.join(root)) {
        // Cargo watches a folder's whole tree, new files included.
        println!("cargo::rerun-if-changed={}", root.display());
        find_pages(root, &mut pages)?;
    }
    pages.sort();

    let mut source = format!("/// The path of every page.\npub const PAGES: &[&str] = &{pages:?};\n");
    for page in &pages {
        let name = page.strip_prefix(workspace).expect("a page in the workspace").to_string_lossy();
        let name = name.to_lowercase().replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        source +=
            &format!("#[cfg(all(doctest, feature = \"full\"))]\n#[doc = include_str!({page:?})]\nmod {name} {{}}\n");
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").expect("set by Cargo")).join("pages.rs"), source)
}

fn find_pages(path: PathBuf, pages: &mut Vec<PathBuf>) -> io::Result<()> {
    if path.is_dir() {
        fs::read_dir(path)?.try_for_each(|entry| find_pages(entry?.path(), pages))?;
    } else if path.is_file() && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("md")) {
        pages.push(path);
    }
    Ok(())
}

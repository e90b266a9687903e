//! Imports point one way: the tables of `docs/architecture.md` are checked against the sources.

mod imports;

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use imports::Crate;

/// The row of each module of a folder, counted from the bottom layer, and whether a `+` joins the
/// row's modules, so that they may import from each other.
type Layers = BTreeMap<String, (usize, bool)>;

/// Each heading that is a folder, and the first column of the table under it.
fn tables(page: &str) -> Vec<(&str, Layers)> {
    let sections = page.split("\n#").filter_map(|section| section.strip_prefix("## `")?.split_once("`\n"));
    sections.map(|(folder, text)| (folder, layers(text))).collect()
}

fn layers(text: &str) -> Layers {
    let cells = text.lines().filter_map(|line| line.strip_prefix('|')?.split('|').next());
    cells
        .enumerate()
        .flat_map(|(row, cell)| {
            cell.split('`').skip(1).step_by(2).map(move |name| (name.into(), (row, cell.contains('+'))))
        })
        .collect()
}

/// The imports inside `folder` that do not lead to a lower layer. Its own file is above them all.
fn faults(source: &Crate, folder: &[String], layers: &Layers) -> BTreeSet<String> {
    let may_import = |from: &str, to: &str| {
        let (row, joined) = layers[from];
        layers.get(to).is_some_and(|&(target, _)| target < row || joined && target == row)
    };
    let inside = source.imports.iter().filter(|import| import.module.starts_with(folder));
    // An exported macro expands in the user's crate, which is above everything.
    let inside = inside.filter(|import| import.target.first().is_none_or(|first| first != "__private"));
    inside
        .filter_map(|import| {
            let from = import.module.get(folder.len()).filter(|&from| layers.contains_key(from))?;
            let to = source.part_of(folder, &import.target).filter(|to| to != from && !may_import(from, to))?;
            let to = if to.is_empty() { "its parent" } else { &to };
            Some(format!("{}: `{}` is of {to}", import.file.display(), import.target.join("::")))
        })
        .collect()
}

#[test]
fn every_module_imports_only_from_the_layers_below() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap().replace('\r', "");
    let tables = tables(&page);
    assert!(tables.iter().any(|(folder, _)| *folder == "polywire-core/src/format"));

    let mut found = BTreeSet::new();
    for (folder, layers) in tables {
        let names = fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().path());
        let names = names.filter(|path| path.extension() == Some("rs".as_ref()) || path.join("mod.rs").exists());
        let names = names.map(|path| path.file_stem().unwrap().to_string_lossy().into_owned());
        let names: BTreeSet<_> = names.filter(|name| !matches!(&**name, "lib" | "main" | "mod")).collect();
        assert_eq!(names, layers.keys().cloned().collect(), "the table of {folder} must list its modules");

        let (name, inside) = folder.split_once("/src").unwrap();
        let module: Vec<_> = inside.split('/').skip(1).map(String::from).collect();
        found.extend(faults(&Crate::read(&root.join(name).join("src")), &module, &layers));
    }
    assert!(found.is_empty(), "these imports point up or sideways:\n{}", Vec::from_iter(found).join("\n"));
}

#[test]
fn an_import_is_found_however_it_is_spelled() {
    let faults_under = |table: &str, code: &str| {
        let mut source = Crate::default();
        source.add("lib".as_ref(), &[], "pub use high::High; pub use low::Low; struct Own;");
        for name in ["low", "peer", "high"] {
            source.add(name.as_ref(), &[name.into()], "");
        }
        source.add("file".as_ref(), &["middle".into()], code);
        Vec::from_iter(faults(&source, &[], &layers(table)))
    };
    let faults_of = |code: &str| faults_under("| `low` |\n| `middle`, `peer` |\n| `high` |", code);
    let joined = "| `low` |\n| `middle` + `peer` |\n| `high` |";
    assert_eq!(faults_under(joined, "use crate::{peer::Item, high::Item};"), ["file: `high::Item` is of high"]);
    assert_eq!(faults_of("use crate::{Low, low::{self, Item}}; // crate::High"), [""; 0]);
    assert_eq!(faults_of("pub(crate) use core::fmt; mod inner { use super::*; }"), [""; 0]);
    assert_eq!(faults_of("use crate::{low::Item, high::{Item as Other}};"), ["file: `high::Item` is of high"]);
    assert_eq!(faults_of("use crate::High;"), ["file: `High` is of high"]);
    assert_eq!(faults_of("fn f() { super::peer::g::<u8>() }"), ["file: `peer::g` is of peer"]);
    assert_eq!(faults_of("macro_rules! m { () => { $crate::High::new() } }"), ["file: `High::new` is of high"]);
    assert_eq!(faults_of("use super::Own;"), ["file: `Own` is of its parent"]);
}

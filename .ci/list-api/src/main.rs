//! `list-api FOLDER` prints the public API of `polywire`, one item a line, from rustdoc's JSON for
//! it and for the core. It fails if an item breaks one of the rules in `conventions`.

mod conventions;
mod inline;

use std::{env, error::Error, fs, path::PathBuf, process::ExitCode};

use serde_json::Value;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: list-api FOLDER")?);
    let read = |name| Ok::<Value, Box<dyn Error>>(serde_json::from_slice(&fs::read(folder.join(name))?)?);
    let docs = inline::reexports(read("polywire.json")?, read("polywire_core.json")?);
    let inlined = folder.join("inlined.json");
    fs::write(&inlined, docs.to_string())?;

    let api = public_api::Builder::from_rustdoc_json(inlined).omit_blanket_impls(true).build()?;
    let mut status = ExitCode::SUCCESS;
    for listed in api.items() {
        let item = Item::new(&docs, listed.id().0);
        let line = without_private_parts(&listed.to_string());
        if is_promised(item) && !is_of_private_type(&line) {
            println!("{line}{}", obligations(item));
        }
        if let Some(fault) = conventions::fault(item, listed.parent_id().map(|id| Item::new(&docs, id.0))) {
            eprintln!("{fault}: {listed}");
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

/// An entry in the index of rustdoc's JSON.
#[derive(Clone, Copy)]
struct Item<'a> {
    docs: &'a Value,
    json: &'a Value,
}

impl<'a> Item<'a> {
    fn new(docs: &'a Value, id: impl ToString) -> Self {
        Self { docs, json: &docs["index"][id.to_string()] }
    }

    fn name(self) -> &'a str {
        self.json["name"].as_str().unwrap_or_default()
    }

    /// Such as `struct`, `function` or `impl`.
    fn kind(self) -> &'a str {
        self.json["inner"].as_object().and_then(|inner| inner.keys().next()).map_or("", String::as_str)
    }

    fn details(self) -> &'a Value {
        &self.json["inner"][self.kind()]
    }

    /// The items that are listed under `key` in the details.
    fn children(self, key: &str) -> impl Iterator<Item = Self> {
        self.details()[key].as_array().into_iter().flatten().map(move |id| Self::new(self.docs, id))
    }

    /// Of an `impl`: the last segment of its trait's path.
    fn trait_name(self) -> Option<&'a str> {
        self.docs["paths"][self.details()["trait"]["id"].to_string()]["path"].as_array()?.last()?.as_str()
    }

    fn is_exhaustive(self) -> bool {
        !self.json["attrs"].as_array().is_some_and(|attrs| attrs.iter().any(|attr| attr == "non_exhaustive"))
    }

    /// Of a trait's item: whether an implementor must write it.
    fn is_required(self) -> bool {
        match self.kind() {
            "function" => self.details()["has_body"] == false,
            "assoc_const" => self.details()["value"].is_null(),
            "assoc_type" => self.details()["type"].is_null(),
            _ => false,
        }
    }
}

/// No program relies on an auto trait that a type lacks, or on an unstable one.
fn is_promised(item: Item<'_>) -> bool {
    item.kind() != "impl"
        || item.details()["is_negative"] == false && !matches!(item.trait_name(), Some("Freeze" | "UnsafeUnpin"))
}

fn is_of_private_type(line: &str) -> bool {
    line.contains(" for _") || ["pub fn _", "pub type _", "pub const _"].iter().any(|start| line.starts_with(start))
}

/// Drops a struct's private tuple fields, and the names of a private trait's associated types.
fn without_private_parts(line: &str) -> String {
    let line = match line.rsplit_once('(') {
        Some((head, fields)) if line.starts_with("pub struct") && fields.chars().all(|c| "_, )".contains(c)) => head,
        _ => line,
    };
    let mut parts = line.split(" as _>::");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |line, part| line + " as _>::_" + part.trim_start_matches(char::is_alphanumeric))
}

/// What a program must name in full: a trait's required items, or the fields of a struct literal.
/// One more of these is a break, so it must change the owner's line and not only add one.
fn obligations(item: Item<'_>) -> String {
    let list = |mut names: Vec<&str>| {
        names.sort_unstable();
        names.join(", ")
    };
    let named = &item.details()["kind"]["plain"];
    match (item.kind(), named["fields"].as_array()) {
        ("trait", _) => {
            let required = item.children("items").filter(|item| item.is_required()).map(Item::name).collect();
            format!(" (requires: {}; dyn: {})", list(required), item.details()["is_dyn_compatible"])
        }
        ("struct", Some(fields)) if named["has_stripped_fields"] == false && item.is_exhaustive() => {
            format!(" {{ {} }}", list(fields.iter().map(|id| Item::new(item.docs, id).name()).collect()))
        }
        _ => String::new(),
    }
}

//! Rustdoc's JSON has only the name of an item that is re-exported from another crate, and most of
//! `polywire` is re-exported from the core. This joins the two documents as if they were one crate's.

use std::collections::HashMap;

use serde_json::{Value, json};

/// Keeps the facade's ids apart from the core's.
const OFFSET: u64 = 1 << 30;

pub fn reexports(mut facade: Value, mut core: Value) -> Value {
    let key = |summary: &Value| format!("{} {}", summary["kind"], summary["path"]);
    let in_core: HashMap<_, _> = paths(&core).map(|(id, summary)| (key(summary), id)).collect();
    let shared: HashMap<_, _> = paths(&facade).filter_map(|(id, it)| Some((id, *in_core.get(&key(it))?))).collect();
    let renumber = |id| shared.get(&id).copied().unwrap_or(id + OFFSET);

    core["root"] = renumber(facade["root"].as_u64().expect("an id")).into();
    for table in ["index", "paths"] {
        let Value::Object(entries) = facade[table].take() else { panic!("`{table}` is missing") };
        let joined = core[table].as_object_mut().expect("a table");
        for (id, mut entry) in entries {
            change_ids(&mut entry, &renumber);
            joined.entry(renumber(id.parse().expect("an id")).to_string()).or_insert(entry);
        }
    }
    hide_private_paths(&mut core);
    core
}

fn paths(docs: &Value) -> impl Iterator<Item = (u64, &Value)> {
    docs["paths"].as_object().expect("a table").iter().map(|(id, summary)| (id.parse().expect("an id"), summary))
}

/// Outside the three keys that this passes over, every number in an entry is an id.
fn change_ids(value: &mut Value, change: &impl Fn(u64) -> u64) {
    match value {
        Value::Number(id) => *id = change(id.as_u64().expect("an id")).into(),
        Value::Array(values) => values.iter_mut().for_each(|value| change_ids(value, change)),
        Value::Object(fields) => fields
            .iter_mut()
            .filter(|(key, _)| !matches!(key.as_str(), "crate_id" | "span" | "attrs"))
            .for_each(|(_, value)| change_ids(value, change)),
        _ => {}
    }
}

/// A public item is listed under its public path. Any other of ours, such as a sealing trait, may
/// move or be renamed, so it is listed as `_`.
fn hide_private_paths(docs: &mut Value) {
    for summary in docs["paths"].as_object_mut().expect("a table").values_mut() {
        if summary["path"][0] == "polywire" || summary["path"][0] == "polywire_core" {
            summary["path"] = json!(["_"]);
        }
    }
    hide_spellings(&mut docs["index"]);
}

/// An item without an entry in `paths` would be listed as the source spells it.
fn hide_spellings(value: &mut Value) {
    match value {
        Value::String(_) | Value::Number(_) | Value::Bool(_) | Value::Null => {}
        Value::Array(values) => values.iter_mut().for_each(hide_spellings),
        Value::Object(fields) => {
            if let Some(Value::String(path)) = fields.get_mut("path") {
                *path = "_".into();
            }
            fields.values_mut().for_each(hide_spellings);
        }
    }
}

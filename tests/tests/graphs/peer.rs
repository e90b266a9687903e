//! Orleans itself reads what we write. `$id` and `$ref` in its answers show the identities it found.

use std::{collections::BTreeMap, rc::Rc};

use polywire::{Format, Value, format::Orleans, from_slice, to_vec};
use polywire_tests::dotnet::{Json, Peer, json};

use crate::{
    collections::every_wrapper,
    twins::*,
    unknown::{OldFolder, OldParcel},
    vector,
};

/// Each message is read as its C# type and gives its value.
fn orleans_reads<const N: usize>(cases: [(&str, Vec<u8>, Json); N]) {
    let answers = Peer::from_env().read(cases.iter().map(|(type_name, bytes, _)| (*type_name, &bytes[..])));
    for ((type_name, _, value), answer) in cases.iter().zip(answers) {
        assert_eq!(answer.value(), value, "{type_name}");
    }
}

fn identified(id: u32, value: Json) -> Json {
    json!({ "$id": id, "$value": value })
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_our_graphs() {
    let (pair, root) = (ring(&["x", "y"]), folders());
    let nodes = to_vec(&[next(&pair), node("z", Some(&pair))]).unwrap();
    pair.borrow_mut().next = None;
    let x = identified(2, json!({ "Name": "x", "Next": { "$ref": 1 } }));

    // From a leaf, so that weak pointers define the objects above it.
    root.borrow_mut().children.truncate(1);
    let leaf = to_vec(&root.borrow().children[0]).unwrap();
    let parent = json!({ "Name": "root", "Parent": null, "Children": [{ "$ref": 1 }] });

    orleans_reads([
        (
            "List<Node>",
            nodes,
            json!([identified(1, json!({ "Name": "y", "Next": x })), { "Name": "z", "Next": { "$ref": 2 } }]),
        ),
        ("Folder", leaf, identified(1, json!({ "Name": "docs", "Parent": parent, "Children": [] }))),
    ]);
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_our_hierarchies() {
    let one: Rc<dyn Figure> = Rc::new(marked(circle()));
    let figures = [one.clone(), Rc::new(Rounded { base: rect(4), corner: 5 }), one];
    let mark = json!({ "Label": null, "Mark": { "Label": "c", "Radius": 1.5 } });
    let rounded = json!({ "$type": "Rounded", "$value": { "Label": null, "Width": 4, "Height": 2, "Corner": 5 } });

    let format = Orleans::default();
    let mut bag: BTreeMap<String, Value> = from_slice(&vector("property bag").bytes).unwrap();
    bag.retain(|key, _| key == "list");
    bag.insert("added".into(), format.to_value(&vec!["x"]).unwrap());
    let list = |item| json!({ "$type": "List<string>", "$value": [item] });

    orleans_reads([
        (
            "List<Shape>",
            with_figures().encode(&figures).unwrap(),
            json!([{ "$id": 1, "$type": "Marked<Circle>", "$value": mark }, rounded, { "$ref": 1 }]),
        ),
        ("Dictionary<string, object>", to_vec(&bag).unwrap(), json!([["added", list("x")], ["list", list("n")]])),
    ]);
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_rewritten_unknown_fields() {
    // Two parcels go to one address, which is defined by a field that the old type lacks.
    let mut parcels: Vec<OldParcel> = from_slice(&vector("two references into one skipped member").bytes).unwrap();
    parcels[0].to.take().unwrap().borrow_mut().city = "Bergen".into();
    let parcel = |from, to| json!({ "From": from, "Grams": 0, "To": to, "Stamp": null, "Route": null });
    let (bergen, again) = (|| identified(1, json!({ "City": "Bergen", "Codes": [1, 2] })), || json!({ "$ref": 1 }));
    let in_order = to_vec(&parcels).unwrap();
    parcels.reverse();

    let mut folder: OldFolder = from_slice(&vector("children point at their parent").bytes).unwrap();
    (folder.name, folder.children) = ("top".into(), folder.children.drain(..1).collect());
    let docs = json!({ "Name": "docs", "Parent": again(), "Children": [] });

    orleans_reads([
        ("List<Parcel>", in_order, json!([parcel(bergen(), Json::Null), parcel(Json::Null, again())])),
        ("List<Parcel>", to_vec(&parcels).unwrap(), json!([parcel(Json::Null, bergen()), parcel(again(), Json::Null)])),
        (
            "Folder",
            to_vec(&folder).unwrap(),
            identified(1, json!({ "Name": "top", "Parent": null, "Children": [docs] })),
        ),
    ]);
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_every_wrapper_by_its_name_and_writes_the_same_bytes() {
    let wrappers = every_wrapper();
    let answers = Peer::from_env().read(wrappers.iter().map(|(_, bytes)| ("object", &bytes[..])));
    for ((name, bytes), answer) in wrappers.iter().zip(answers) {
        let (found, items) = (answer.value()["$type"].as_str().unwrap(), &answer.value()["$value"]);
        assert!(found.contains(name), "{name} became {found}");
        assert!(*items == json!([1, 2]) || *items == json!([["a", 1]]), "{name} holds {items}");
        assert_eq!(answer.bytes, *bytes, "{name}");
    }
}

//! The tree and the JSON, for whole, damaged and hostile messages.

use serde_json::{Value, json};

use crate::{GREETING, finish, inspect, lock, start};

fn parsed(options: &[&str], message: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&inspect(&[options, &["--json"]].concat(), message).out).unwrap()
}

#[test]
fn a_lock_gives_names_and_types() {
    let lock = lock(
        "greeting",
        "root Greeting\nstruct Greeting\nfield 0 count: i32\nfield 1 text: string\nfield 2 echo: string",
    );
    let expected = r#" 0  root: Greeting = record
 1    0 count: i32 = 7
 3    1 text: string = "hi" [object 3]
 7    2 echo: string = reference to object 3 at byte 3
"#;
    assert_eq!(inspect(&["--schema", &lock], GREETING).out, expected);
    assert_eq!(
        parsed(&["--schema", &lock], GREETING),
        json!({"format": "orleans", "length": 10, "error": null, "root": {
            "offset": 0, "type": "Greeting", "object": 1, "kind": "record", "children": [
                {"offset": 1, "id": 0, "section": 0, "name": "count", "type": "i32", "object": 2, "kind": "signed", "value": 7},
                {"offset": 3, "id": 1, "section": 0, "name": "text", "type": "string", "object": 3, "kind": "text", "value": "hi"},
                {"offset": 7, "id": 2, "section": 0, "name": "echo", "type": "string", "object": 4, "kind": "reference", "value": 3},
            ],
        }})
    );
}

#[test]
fn what_a_lock_does_not_explain_stays_raw() {
    let lock = lock("other", "root Other\nstruct Other\nfield 0 text: string\nfield 1 number: f64");
    let out = inspect(&["--schema", &lock], GREETING).out;
    assert!(
        out.contains("0 text: string = varint 14") && out.contains("1 number: f64 = \"hi\"") && out.contains("2 = ref"),
        "{out}"
    );
}

#[test]
fn types_and_sections_are_shown() {
    let out = inspect(&[], "28 22 03 08 03 15 E8 60 00 00 80 BF E0").out;
    let expected = " 0  root = record [type 200]
 3    0 = 5 [type 1 \"int\"]
      -- section 1
 7    0 = fixed32 3212836864 (signed -1082130432, float -1.0)
";
    assert_eq!(out, expected);
}

#[test]
fn a_dense_block_of_16_bytes_is_no_number() {
    let message = "48 0F 21 01 00 00 00 02 00 00 00 03 00 00 00 04 00 00 00";
    assert_eq!(parsed(&[], message)["root"]["value"], "01000000020000000300000004000000");
    let typed = parsed(&["--schema", &lock("dense", "root list<u32>")], message);
    assert_eq!(typed["root"]["children"][3], json!({"offset": 15, "index": 3, "kind": "unsigned", "value": 4}));
}

#[test]
fn damage_shows_everything_before_it() {
    let cut = inspect(&[], &GREETING[..6]);
    assert_eq!((cut.code, &*cut.out), (1, "0  root = record\n1    0 = varint 14 (signed 7)\n"));
    assert!(cut.err.starts_with("error: at byte "), "{cut:?}");

    let trailing = parsed(&[], [&GREETING[..], &[0]].concat());
    assert_eq!(trailing["root"]["children"].as_array().unwrap().len(), 3);
    assert_eq!((&trailing["error"]["kind"], &trailing["error"]["offset"]), (&json!("TrailingBytes"), &json!(10)));
    assert_eq!(parsed(&[], [0xA0])["root"], Value::Null);

    let deep = inspect(&["--input", "raw"], [0x20; 100_000]);
    assert!(deep.code == 1 && deep.out.lines().count() == 256, "{}", deep.err);
}

#[test]
fn json_keeps_numbers_exact() {
    let typed = |own: &str, bytes: polywire::Result<Vec<u8>>| {
        parsed(&["--schema", &lock(own, &format!("root {own}"))], bytes.unwrap())["root"]["value"].take()
    };
    assert_eq!(typed("u64", polywire::to_vec(&((1_u64 << 53) - 1))), 9_007_199_254_740_991_u64);
    assert_eq!(typed("u64", polywire::to_vec(&((1_u64 << 53) + 1))), "9007199254740993");
    assert_eq!(typed("i128", polywire::to_vec(&i128::MIN)), i128::MIN.to_string());
    assert_eq!(typed("f32", polywire::to_vec(&0.1_f32)), 0.1);
    assert_eq!(typed("f64", polywire::to_vec(&f64::NAN)), "NaN");
    assert_eq!(typed("f64", polywire::to_vec(&f64::NEG_INFINITY)), "-Infinity");
    let raw = parsed(&[], polywire::to_vec(&u64::MAX).unwrap());
    assert_eq!(
        [&raw["root"]["value"], &raw["root"]["signed"], &raw["root"]["float"]],
        [&json!(u64::MAX.to_string()), &json!(-1), &json!("NaN")]
    );
}

#[test]
fn text_cannot_steer_the_terminal() {
    let text = "\u{1B}[2J\u{9B}\r\n\u{202E}\u{2066}\u{E0041}\"\\é";
    let message = polywire::to_vec(&(text,)).unwrap();
    let lock = lock("evil", "root \"\\u{1b}\"\nstruct \"\\u{1b}\"\nfield 1 \"\u{202E}\\n\": string");
    let expected = r#" 0  root: \u{1b} = record
 1    1 \u{202e}\n: string = "\u{1b}[2J\u{9b}\r\n\u{202e}\u{2066}\u{e0041}\"\\é"
"#;
    assert_eq!(inspect(&["--schema", &lock], &message).out, expected);
    assert!(
        inspect(&["--schema", &lock, "--json"], &message)
            .out
            .trim_end()
            .chars()
            .all(|letter| matches!(letter, ' '..='~' | 'é'))
    );
    assert_eq!(parsed(&["--schema", &lock], &message)["root"]["children"][0]["value"], text);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let message = polywire::to_vec(&vec![1_u32; 20_000]).unwrap();
    for arguments in [&["inspect", "-"][..], &["inspect", "-", "--json"]] {
        let mut child = start(arguments, &message);
        drop(child.stdout.take());
        let ran = finish(child);
        assert_eq!((ran.code, &*ran.err), (0, ""));
    }
}

#[test]
fn a_hostile_lock_cannot_loop() {
    for (name, body) in [
        ("own-case", "root A\npolymorphic A\ncase A: A default"),
        ("own-pointer", "root A\ntype A = shared<A>"),
        ("own-field", "root A\ntype A = tuple<A, A>"),
        ("endless", "root array<array<unit, 18446744073709551615>, 9>"),
    ] {
        let lock = lock(name, body);
        assert_eq!(inspect(&["--schema", &lock], GREETING).code, 0);
        assert_eq!(inspect(&["--schema", &lock, "--format", "calltable"], GREETING).code, 1);
    }
}

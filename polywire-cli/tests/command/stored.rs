//! Saved files, logs and streams.

use std::fs;

use polywire::{
    Polywire,
    file::{Log, Options},
    format::{Orleans, Packed},
    stream::{Protocol, Scope, Writer},
};
use serde_json::{Value, json};

use crate::{Ran, file, inspect, run};

#[derive(Polywire)]
struct Deposit {
    #[field(0)]
    cents: u32,
}

/// It has the fingerprint of [`Deposit`], and other names.
#[derive(Polywire)]
struct Refund {
    #[field(0)]
    amount: u32,
}

fn json_of(ran: &Ran) -> Value {
    serde_json::from_str(&ran.out).unwrap_or_else(|error| panic!("{error}: {ran:?}"))
}

/// The name and value of the first field of each record, or the offset of its error.
fn records_of(ran: &Ran) -> Value {
    let summary = |record: &Value| match &record["root"]["children"][0] {
        Value::Null => record["error"]["offset"].clone(),
        field => json!([field["name"], field["value"]]),
    };
    json_of(ran)["records"].as_array().unwrap().iter().map(summary).collect()
}

#[test]
fn a_saved_file_shows_its_names_with_no_flag() {
    let path = file("saved.pw", "");
    for (options, is_compressed) in [(Options::new().with_compression(1), true), (Options::new(), false)] {
        options.save(&path, &Deposit { cents: 250 }).unwrap();
        let ran = run(&["inspect", &path], b"");
        assert!(
            ran.code == 0 && ran.out.contains("root: Deposit = record\n") && ran.out.ends_with("0 cents: u32 = 250\n"),
            "{ran:?}"
        );
        let json = json_of(&run(&["inspect", &path, "--json"], b""));
        assert_eq!(
            (&json["container"], &json["compressed"], &json["error"]),
            (&json!("saved"), &json!(is_compressed), &Value::Null)
        );
        assert_eq!(json["root"]["children"][0]["name"], "cents");
    }

    let bytes = fs::read(&path).unwrap();
    let hex: String = bytes.iter().map(|byte| format!("{byte:02x} ")).collect();
    assert_eq!(json_of(&inspect(&["--json"], hex))["root"]["children"][0]["offset"], bytes.len() - 4);
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1;
        let ran = inspect(&["--json"], damaged);
        assert!(
            ran.code == 1 && ran.err.contains("damaged") && json_of(&ran)["error"]["kind"] == "Malformed",
            "{at}: {ran:?}"
        );
    }
    let ran = inspect(&[], &bytes[..bytes.len() - 1]);
    assert!(ran.code == 1 && ran.err.contains("cut short") && ran.out.contains("Deposit"), "{ran:?}");
}

#[test]
fn a_damaged_log_shows_every_whole_record_and_the_damage() {
    let (path, mut ends) = (file("log.pw", ""), Vec::new());
    for cents in 0..2 {
        Log::open(&path).unwrap().append(&Deposit { cents }).unwrap();
        Log::open(&path).unwrap().append(&Refund { amount: 10 + cents }).unwrap();
        ends.push(fs::metadata(&path).unwrap().len() as usize);
    }
    let ran = run(&["inspect", &path, "--json"], b"");
    assert_eq!((ran.code, records_of(&ran)), (0, json!([["cents", 0], ["amount", 10], ["cents", 1], ["amount", 11]])));

    let mut bytes = fs::read(&path).unwrap();
    bytes[ends[0] + 5] ^= 1;
    bytes.extend([0; 7]);
    let ran = inspect(&["--json"], &bytes);
    assert_eq!((ran.code, records_of(&ran)), (1, json!([["cents", 0], ["amount", 10], ends[0], ["amount", 11]])));
    assert_eq!(json_of(&ran)["tail"], json!({ "offset": ends[1], "length": 7 }));

    let (ran, [damage, end]) = (inspect(&[], &bytes), [ends[0], ends[1]]);
    let (last, body) = (damage + 33, end - 4);
    let expected = format!(
        "error at byte {damage}: the log is damaged for 33 bytes; the next whole frame is at byte {last}\n\
         record 2 at byte {last}\n{body}  root: Refund = record\n{body}    0 amount: u32 = 11\n\
         tail at byte {end}: 7 bytes hold no whole record\n"
    );
    assert!(ran.code == 1 && ran.out.ends_with(&expected), "{ran:?}");

    bytes[..20].fill(0);
    assert_eq!(
        records_of(&inspect(&["--json"], &bytes)),
        json!([0, ["cents", 0], ["amount", 10], damage, ["amount", 11]])
    );
}

#[test]
fn a_stream_is_read_with_a_flag() {
    fn stream(protocol: impl Protocol) -> Vec<u8> {
        let mut writer = Writer::new(Vec::new(), protocol);
        (1..4).for_each(|cents| writer.write(&Deposit { cents }).unwrap());
        writer.into_inner()
    }
    let ran = inspect(&["--stream", "--json"], stream(Orleans::default()));
    assert_eq!((ran.code, records_of(&ran)), (0, json!([[null, 1], [null, 2], [null, 3]])));

    let (mut bytes, lock) =
        (stream(Packed::default()), crate::lock("deposit", "root Deposit\nstruct Deposit\nfield 0 cents: u32"));
    let (len, frame_len) = (bytes.len(), 23);
    bytes[len - frame_len - 1] ^= 1;
    bytes.push(0);
    let ran = inspect(&["--stream", "--json", "--schema", &lock], &bytes);
    assert_eq!((ran.code, records_of(&ran)), (1, json!([["cents", 1], len - 2 * frame_len, ["cents", 3], len])));

    let ran = inspect(&["--stream"], stream(Scope::new(Packed::default(), 4096)));
    assert!(ran.code == 1 && ran.err.contains("connection scope"), "{ran:?}");
}

//! Raw bytes, hex and base64, as people have them.

use crate::{GREETING, GREETING_TREE, file, inspect, run, utf16};

#[test]
fn raw_bytes_come_from_a_file_or_a_pipe() {
    assert_eq!(run(&["inspect", &file("raw", GREETING)], b"").out, GREETING_TREE);
    assert_eq!(inspect(&[], GREETING).out, GREETING_TREE);
    assert_eq!(inspect(&["--input", "raw"], GREETING).out, GREETING_TREE);
}

#[test]
fn a_cut_message_is_not_taken_for_utf16() {
    for len in 2..GREETING.len() {
        let ran = inspect(&[], &GREETING[..len]);
        assert!(ran.code == 1 && ran.out.starts_with("0  root = record\n"), "{len}: {ran:?}");
    }
}

#[test]
fn every_way_to_paste_gives_the_same_tree() {
    for text in [
        "0x20001D41056869C107E0",
        "0X20001d41056869c107e0\n",
        "\\x20001d41056869c107e0",
        "\\\\x20001d41056869c107e0",
        "\\x20\\x00\\x1d\\x41\\x05\\x68\\x69\\xc1\\x07\\xe0",
        "0x20, 0x0, 0x1D, 0x41, 0x5, 0x68, 0x69, 0xC1, 0x7, 0xE0,",
        "X'20001D41056869C107E0'",
        "  \"0x20001D41056869C107E0\"\r\n\r\n",
        "20 00 1D 41 05\u{A0}68 69 C1\t07 E0",
        "0x2000 1d41 0568 69c1 07e0",
        "20:00:1D:41:05:68:69:C1:07:E0",
        "0x20001D4\r\n1056869C\r\n107E0",
        "IAAdQQVoacEH4A==",
        "'IAAdQQVoacEH4A'",
        "IAAdQQ\r\nVoacEH\n4A==\n",
    ] {
        let marked = format!("\u{FEFF}{text}");
        let wide = [&marked, text].map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
        for bytes in [text.into(), marked.into_bytes()].into_iter().chain(wide.into_iter().flatten()) {
            let ran = inspect(&[], &bytes);
            assert_eq!((ran.code, &*ran.out, &*ran.err), (0, GREETING_TREE, ""), "{text:?} as {bytes:02X?}");
        }
    }
    assert_eq!(inspect(&[], "20-00-1D-41-05-68-69-C1-07-E0").out, GREETING_TREE);
}

#[test]
fn both_base64_alphabets_are_read() {
    for text in ["QAn7/w++", "QAn7_w--"] {
        assert_eq!(inspect(&[], text).out, "0  root = bytes FB FF 0F BE\n");
    }
}

#[test]
fn an_ambiguous_guess_says_so_and_a_flag_decides() {
    let guessed = inspect(&[], "20001D41056869C107E0");
    assert_eq!((guessed.code, &*guessed.out), (0, GREETING_TREE));
    assert!(guessed.err.contains("ambiguous: read as hex, but it is valid base64 too"), "{guessed:?}");
    assert_eq!(inspect(&["--input", "hex"], "20001D41056869C107E0").err, "");
    assert_eq!(inspect(&["--input", "base64"], "20001D41056869C107E0").code, 1);

    // As hex it begins with no valid tag; as base64 it is a varint.
    let base64 = inspect(&[], "AAa0");
    assert!(base64.code == 0 && base64.err.contains("read as base64"), "{base64:?}");
}

#[test]
fn two_whole_readings_stop_the_command() {
    let lock = crate::lock("byte", "root u8");
    let with = |options: &[&str]| inspect(&[&["--format", "calltable", "--schema", &lock], options].concat(), "0A");
    let ran = with(&[]);
    assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains("--input hex or --input base64"), "{ran:?}");
    assert_eq!(with(&["--input", "hex"]).out, "0  root: u8 = 10\n");
    assert_eq!(with(&["--input", "base64"]).out, "0  root: u8 = 208\n");
}

#[test]
fn damaged_text_is_refused_with_its_place() {
    for (text, message) in [
        ("", "it is empty"),
        (" \r\n", "it is empty"),
        ("0x", "it is empty"),
        ("0x20001D41056869C107E", "line 1, column 22: the hex digits before this are odd in number"),
        ("20001D41056869C107E", "odd in number"),
        ("20 0 1D 41 5 68 69 C1 07 E0", "line 1, column 5: the hex digits before this are odd"),
        ("20 00 1D 41\n05 68 69 C1 O7 E0", "line 2, column 13: 'O' is no hex digit"),
        ("0x20001D41056869...", "'.' is no hex digit"),
        ("00000000: 2000 1d41 0568 69c1 07e0", "remove any offsets"),
        ("[32, 00, 29]", "'[' is no hex digit"),
        ("IAAdQQVo*cEH4A==", "line 1, column 9: '*' does not belong in base64"),
        ("IAAdQQVoacEH4", "is it cut short?"),
    ] {
        let ran = inspect(&[], text);
        assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains(message), "{text:?}: {ran:?}");
    }
    assert!(inspect(&["--input", "hex"], [0x20, 0xE0]).err.contains("so it is not hex"));
}

#[test]
fn json_is_recognised() {
    for text in ["{\"id\": 7}", "{\r\n  \"id\": 7\r\n}\r\n", "[{\"id\": 7}]"] {
        let ran = inspect(&[], text);
        assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains("looks like JSON"), "{ran:?}");
    }
}

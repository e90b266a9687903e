//! Runs the `polywire` binary as its users do.

mod check;
mod formats;
mod input;
mod output;
mod stored;

use std::{
    fs,
    io::Write,
    path::Path,
    process::{Child, Command, Stdio},
};

/// `{0: 7, 1: "hi", 2: the same string}`
const GREETING: [u8; 10] = [0x20, 0x00, 0x1D, 0x41, 0x05, 0x68, 0x69, 0xC1, 0x07, 0xE0];
const GREETING_TREE: &str = r#" 0  root = record
 1    0 = varint 14 (signed 7)
 3    1 = "hi" [object 3]
 7    2 = reference to object 3 at byte 3
"#;

#[derive(Debug)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

fn start(arguments: &[&str], input: &[u8]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polywire"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // On bad usage it exits without reading.
    _ = child.stdin.take().unwrap().write_all(input);
    child
}

fn finish(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().expect("no signal"), out, err }
}

fn run(arguments: &[&str], input: &[u8]) -> Ran {
    finish(start(arguments, input))
}

fn inspect(options: &[&str], input: impl AsRef<[u8]>) -> Ran {
    run(&[&["inspect", "-"], options].concat(), input.as_ref())
}

/// Saves a file under a name that no other test uses, and returns its path.
fn file(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("command-{name}"));
    fs::write(&path, content).unwrap();
    path.to_str().unwrap().into()
}

fn lock(name: &str, body: &str) -> String {
    file(name, format!("polywire_lock 1\n{body}\nend\n"))
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

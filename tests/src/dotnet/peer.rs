use std::{
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
    thread,
};

use super::{Vector, json};
use crate::to_hex;

/// The program that runs Orleans itself. A test that needs it is `#[ignore]`d.
///
/// Each call starts a .NET process, so send many messages in one.
pub struct Peer {
    program: PathBuf,
    types: Vec<PathBuf>,
}

impl Peer {
    /// The peer that the variable `ORLEANS_PEER` names.
    pub fn from_env() -> Self {
        let program = std::env::var_os("ORLEANS_PEER").expect("set ORLEANS_PEER to the peer's path");
        Self { program: program.into(), types: Vec::new() }
    }

    /// Adds a C# file, named from `tests/vectors/`. Such files replace the fixtures.
    #[must_use]
    pub fn with_types(mut self, file: &str) -> Self {
        self.types.push([env!("CARGO_MANIFEST_DIR"), "vectors", file].iter().collect());
        self
    }

    /// The vectors that the C# files declare.
    pub fn vectors(&self) -> Vec<Vector> {
        self.run(&["vectors"], "")
    }

    /// Exact vectors of random values of a C# type.
    pub fn random(&self, type_name: &str, count: usize, seed: u32) -> Vec<Vector> {
        let vectors = self.run(&["random", type_name, &count.to_string(), &seed.to_string()], "");
        assert_eq!(vectors.len(), count, "random values of {type_name}");
        vectors
    }

    /// Has Orleans read each message as its C# type. An answer holds the bytes that Orleans writes back.
    pub fn read<'a>(&self, messages: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<Vector> {
        let line = |(type_name, bytes)| format!("{}\n", json!({ "type": type_name, "hex": to_hex(bytes) }));
        let lines: Vec<String> = messages.into_iter().map(line).collect();
        let answers = self.run(&["read"], &lines.concat());
        assert_eq!(answers.len(), lines.len(), "one answer for each message");
        answers
    }

    /// [`Self::read`] for one message.
    pub fn read_one(&self, type_name: &str, bytes: &[u8]) -> Vector {
        self.read([(type_name, bytes)]).remove(0)
    }

    fn run(&self, arguments: &[&str], input: &str) -> Vec<Vector> {
        let mut command = Command::new(&self.program);
        for file in &self.types {
            command.arg("--types").arg(file);
        }
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().expect("the peer starts");
        let mut stdin = child.stdin.take().expect("a piped input");
        // The peer answers as it reads, so one thread doing both would block on a full pipe.
        let output = thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().expect("the peer ends")
        });
        assert!(output.status.success(), "the peer failed: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).expect("UTF-8").lines().map(Vector::parse).collect()
    }
}

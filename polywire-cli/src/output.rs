//! How a command answers: standard output, standard error and the exit code.

use std::io::{self, BufWriter, ErrorKind, Write};

use polywire::schema::__tools::escape;

/// Whether the message is whole or the locks are compatible; an error is bad usage or input.
pub type Outcome = Result<bool, String>;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn eprint(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {}", escape(message));
}

/// Writes to standard output. A reader that stops early, such as `head`, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(()),
    }
}

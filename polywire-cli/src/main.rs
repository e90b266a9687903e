//! The `polywire` command: inspects messages and compares schema locks.

mod check;
mod formats;
mod input;
mod inspect;

use std::{
    io::{self, BufWriter, ErrorKind, Write},
    process::ExitCode,
};

use clap::Parser;
use polywire::schema::__tools::escape;

/// Inspects Polywire messages and compares schema locks.
#[derive(Parser)]
#[command(name = "polywire", version)]
enum Command {
    Inspect(inspect::Inspect),
    Check(check::Check),
}

/// Whether the message is whole or the locks are compatible; an error is bad usage or input.
type Outcome = Result<bool, String>;

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Inspect(command) => command.run(),
        Command::Check(command) => command.run(),
    };
    outcome.map_or_else(|message| (tell("error", &message), 2).1, |passed| u8::from(!passed)).into()
}

/// Writes a line to standard error, which may be closed.
fn tell(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {}", escape(message));
}

/// Writes to standard output. A reader that stops early, such as `head`, is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(()),
    }
}

//! The `polywire` command: inspects messages and compares schema locks.

mod check;
mod formats;
mod input;
mod inspect;
mod output;

use std::process::ExitCode;

use clap::Parser;

/// Inspects Polywire messages, files and logs, and compares schema locks.
#[derive(Parser)]
#[command(name = "polywire", version)]
enum Command {
    Inspect(inspect::Inspect),
    Check(check::Check),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Inspect(command) => command.run(),
        Command::Check(command) => command.run(),
    };
    outcome.map_or_else(|message| (output::eprint("error", &message), 2).1, |passed| u8::from(!passed)).into()
}

//! 10,000 web log records: short strings.

use fastrand::Rng;
use polywire_benches::text::{word, words};

use super::{Workload, exactly, magnitude, one_of, sometimes};

record! {
    struct Logs {
        0 records: Vec<Log> [bilrost(encoding(packed))],
    }

    struct Log {
        0 client: u32,
        1 time: u64,
        2 user: String,
        3 method: String,
        4 host: String,
        5 path: String,
        6 upstream_millis: Option<u32>,
        7 status: u16,
        8 length: u64,
        9 agent: String,
    }

    struct OtherLogs {
        0 records: Vec<OtherLog> [bilrost(encoding(packed))],
    }

    struct OtherLog {
        0 client: u32,
        1 time: u64,
        2 user: String,
        3 method: String,
        4 host: String,
        5 path: String,
        7 status: u16,
        8 length: u32,
        9 agent: String,
        10 protocol: String,
    }
}

pub mod borrowed {
    view! {
        struct Logs<'a> {
            0 records: Vec<Log<'a>> [bilrost(encoding(packed))],
        }

        struct Log<'a> {
            0 client: u32,
            1 time: u64,
            2 user: &'a str,
            3 method: &'a str,
            4 host: &'a str,
            5 path: &'a str,
            6 upstream_millis: Option<u32>,
            7 status: u16,
            8 length: u64,
            9 agent: &'a str,
        }
    }
}

const AGENTS: [&str; 4] = [
    "curl/8.9.1",
    "okhttp/4.12.0",
    "Mozilla/5.0 (iPhone) Safari/604.1",
    "Mozilla/5.0 (X11; Linux x86_64) Firefox/131.0",
];

fn log(rng: &mut Rng) -> Log {
    Log {
        client: rng.u32(..),
        time: 1_700_000_000_000 + rng.u64(..86_400_000),
        user: sometimes(rng, 40, word).unwrap_or("-").into(),
        method: one_of(rng, &["GET", "GET", "GET", "POST", "PUT", "DELETE"]).into(),
        host: format!("{}.example", word(rng)),
        path: format!("/{}", words(rng, 5, "/")),
        upstream_millis: sometimes(rng, 50, |rng| magnitude(rng, 12)),
        status: one_of(rng, &[200, 200, 200, 200, 204, 301, 304, 404, 500]),
        length: magnitude(rng, 24).into(),
        agent: one_of(rng, &AGENTS).into(),
    }
}

impl Workload for Logs {
    const NAME: &str = polywire_benches::names::LOGS;
    const SEED: u64 = 1;
    type Other = OtherLogs;

    fn random(rng: &mut Rng, scale: usize) -> Self {
        Self { records: exactly(rng, 10_000 * scale, log) }
    }

    fn split_other(&mut self) -> OtherLogs {
        let other = |log: &mut Log| {
            log.upstream_millis = None;
            let Log { client, time, user, method, host, path, status, length, agent, .. } = log.clone();
            let (length, protocol) = (length as u32, "HTTP/1.1".into());
            OtherLog { client, time, user, method, host, path, status, length, agent, protocol }
        };
        OtherLogs { records: self.records.iter_mut().map(other).collect() }
    }
}

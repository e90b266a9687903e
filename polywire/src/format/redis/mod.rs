//! A schema store on a Redis or Valkey server.
//!
//! A thread of the store's own does all the talking. The redis crate's timeouts bound each read, but
//! not a name lookup or a reply that trickles in, so callers wait for that thread with a deadline.

mod server;

use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};
use core::{fmt, time::Duration};
use std::{
    io,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::Instant,
};

use self::server::Server;
use super::{SchemaStore, checked::Known};
use crate::{Error, Result};

/// The longest that a caller waits.
const DEADLINE: Duration = Duration::from_secs(3);
/// How often the server is checked for schemas that it has lost.
const CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// A [`SchemaStore`] on a Redis or Valkey server, for programs on many machines. Clones share a
/// connection and a cache. Needs the feature `redis`.
///
/// Run the server with `appendonly yes`, `appendfsync always` and `maxmemory-policy noeviction`, or it
/// can lose schemas. As a second line of defence, the store checks once a second, on reconnecting, and when its last
/// clone is dropped, that the server has every schema that it has seen, and puts back any that is gone.
///
/// No call waits more than 3 seconds. A failure is an error of the kind `Io`, and the next call
/// connects again. Errors and `Debug` never show the password.
///
/// ```
/// use polywire::{Format, format::{Packed, RedisStore}};
///
/// fn widen(url: &str) -> polywire::Result<()> {
///     let format = Packed::default().with_store(RedisStore::open(url)?);
///     let record = format.encode(&7_u16)?;
///     assert_eq!(format.decode::<u64>(&record)?, 7);
///     Ok(())
/// }
/// ```
#[derive(Clone)]
pub struct RedisStore(Arc<Shared>);

struct Shared {
    address: String,
    known: Known,
    jobs: Sender<Job>,
}

type Job = Box<dyn FnOnce(&mut Server) + Send>;

impl RedisStore {
    /// Connects to `redis://[user][:password@]host[:port][/database]`, or to any other URL that the
    /// redis crate accepts. For `rediss://`, turn on one of that crate's TLS features.
    ///
    /// ```
    /// let error = polywire::format::RedisStore::open("no URL").unwrap_err();
    /// assert_eq!(error.kind(), polywire::ErrorKind::InvalidValue);
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidValue` for a bad URL, and `Io` if the server cannot be reached or refuses the login.
    pub fn open(url: impl AsRef<str>) -> Result<Self> {
        let (known, (jobs, queue)) = (Known::default(), mpsc::channel());
        let server = Server::new(url.as_ref(), known.clone())?;
        let shared = Shared { address: server.address(), known, jobs };
        thread::Builder::new().name("polywire-redis".into()).spawn(move || serve(server, &queue))?;
        // A read, since connecting succeeds even where a password is needed and none was given.
        shared.run(|server| server.get(0)).map_err(|error| shared.naming(error))?;
        Ok(Self(Arc::new(shared)))
    }
}

impl SchemaStore for RedisStore {
    fn load(&self, fingerprint: u64) -> Result<Option<Vec<u8>>> {
        let read = || self.0.run(move |server| server.get(fingerprint));
        self.0.known.load(fingerprint, read).map_err(|error| self.0.naming(error))
    }

    fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<()> {
        let owned = schema.to_vec();
        let write = || self.0.run(move |server| server.put(fingerprint, &owned));
        self.0.known.save(fingerprint, schema, write).map_err(|error| self.0.naming(error))
    }
}

impl fmt::Debug for RedisStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").field("address", &self.0.address).finish_non_exhaustive()
    }
}

impl Shared {
    fn run<T: Send + 'static>(&self, work: impl FnOnce(&mut Server) -> Result<T> + Send + 'static) -> Result<T> {
        let ((reply, answer), start) = (mpsc::channel(), Instant::now());
        // If the thread is gone, so is `reply`, which ends the wait.
        _ = self.jobs.send(Box::new(move |server| {
            // Jobs that nobody waits for any more must not hold up those that follow.
            if start.elapsed() < DEADLINE {
                _ = reply.send(work(server));
            }
        }));
        answer.recv_timeout(DEADLINE).unwrap_or_else(|_| Err(timed_out()))
    }

    fn naming(&self, error: Error) -> Error {
        error.with_hint(&format!("Redis at {}", self.address))
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        // The process may hold the last copy of a schema that the server lost since the last check.
        if !self.known.lock().is_empty() {
            _ = self.run(Server::check);
        }
    }
}

/// Runs jobs, and the periodic check between them, until the store is dropped.
fn serve(mut server: Server, queue: &Receiver<Job>) {
    let mut checked = Instant::now();
    loop {
        match queue.recv_timeout(CHECK_INTERVAL.saturating_sub(checked.elapsed())) {
            Ok(job) => job(&mut server),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        if checked.elapsed() >= CHECK_INTERVAL {
            // A failure is tried again at the next check.
            _ = server.check();
            checked = Instant::now();
        }
    }
}

fn timed_out() -> Error {
    io::Error::new(io::ErrorKind::TimedOut, "timed out waiting for the server").into()
}

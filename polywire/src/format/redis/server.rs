//! The connection to the server, and the commands sent over it.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::time::Duration;

use redis::{Client, Connection, ConnectionAddr, RedisError, RedisResult, cmd};

use super::{
    super::checked::{Known, Slot},
    timed_out,
};
use crate::{Error, ErrorKind, Result};

/// For connecting, and for each read and write. It is below the callers' deadline, so that a dead
/// connection is replaced while the next caller still waits.
const SOCKET_TIMEOUT: Duration = Duration::from_secs(2);
const KEYS_PER_CHECK: usize = 1000;

pub(super) struct Server {
    client: Client,
    connection: Option<Connection>,
    known: Known,
}

impl Server {
    pub(super) fn new(url: &str, known: Known) -> Result<Self> {
        let invalid = |cause: &str| Error::new(ErrorKind::InvalidValue, format_args!("invalid Redis URL: {cause}"));
        // The crate's own messages for a URL do not quote its password.
        let client = Client::open(url).map_err(|error| invalid(&error.to_string()))?;
        // A bare `?` or `#` in a password ends the address early. The start of the password would then be taken
        // for the port, and shown in errors.
        let is_split = url.split_once(['?', '#']).is_some_and(|(_, rest)| rest.contains('@'));
        if is_split && !matches!(client.get_connection_info().addr(), ConnectionAddr::Unix(_)) {
            return Err(invalid("percent-encode `?` and `#` in a password"));
        }
        Ok(Self { client, connection: None, known })
    }

    pub(super) fn address(&self) -> String {
        self.client.get_connection_info().addr().to_string()
    }

    pub(super) fn get(&mut self, fingerprint: u64) -> Result<Option<Vec<u8>>> {
        self.query(|connection| cmd("GET").arg(key(fingerprint)).query(connection))
    }

    /// Reads first, so that a replica or a full server can still confirm a schema that it has.
    pub(super) fn put(&mut self, fingerprint: u64, schema: &[u8]) -> Result<Slot> {
        let slot = Slot::of(self.get(fingerprint)?, fingerprint, schema);
        if slot == Slot::Free {
            self.query(|connection| cmd("SET").arg(key(fingerprint)).arg(schema).exec(connection))?;
        }
        Ok(slot)
    }

    /// Puts back the known schemas that the server lacks.
    pub(super) fn check(&mut self) -> Result<()> {
        let known = self.known.clone();
        if known.lock().is_empty() { Ok(()) } else { self.query(|connection| restore(&known, connection)) }
    }

    /// Any failure drops the connection: a late reply may be on its way, or a failover may have made
    /// the server a replica. An old connection may have been closed long ago, so its failure is
    /// retried once on a new one. Every command here is safe to repeat.
    fn query<T>(&mut self, work: impl Fn(&mut Connection) -> RedisResult<T>) -> Result<T> {
        let attempt = |mut connection| work(&mut connection).map(|value| (value, connection));
        let result = match self.connection.take().map(attempt) {
            Some(Ok(success)) => Ok(success),
            Some(Err(error)) if error.is_timeout() => Err(error),
            _ => self.connect().and_then(attempt),
        };
        let (value, connection) = result.map_err(|error| self.describe(&error))?;
        self.connection = Some(connection);
        Ok(value)
    }

    fn connect(&self) -> RedisResult<Connection> {
        let mut connection = self.client.get_connection_with_timeout(SOCKET_TIMEOUT)?;
        connection.set_read_timeout(Some(SOCKET_TIMEOUT))?;
        connection.set_write_timeout(Some(SOCKET_TIMEOUT))?;
        // The server may have restarted empty. If it only refuses these writes, it is still of use.
        match restore(&self.known, &mut connection) {
            Err(error) if error.is_io_error() || error.is_unrecoverable_error() => Err(error),
            _ => Ok(connection),
        }
    }

    /// The crate's error is not kept as the source, since a server may echo a login that it refuses.
    fn describe(&self, error: &RedisError) -> Error {
        if error.is_timeout() {
            return timed_out();
        }
        let text = error.to_string();
        // A server quotes the arguments of a command that it does not know, and may cut them short.
        let text = text.split(", with args").next().unwrap_or_default();
        match self.client.get_connection_info().redis_settings().password() {
            Some(password) if !password.is_empty() && !error.is_io_error() => {
                Error::new(ErrorKind::Io, text.replace(password, "***"))
            }
            _ => Error::new(ErrorKind::Io, text),
        }
    }
}

fn restore(known: &Known, connection: &mut Connection) -> RedisResult<()> {
    let fingerprints: Vec<u64> = known.lock().keys().copied().collect();
    for batch in fingerprints.chunks(KEYS_PER_CHECK) {
        let keys: Vec<String> = batch.iter().copied().map(key).collect();
        if cmd("EXISTS").arg(&keys).query::<usize>(connection)? < batch.len() {
            let mut writes = redis::pipe();
            for (key, fingerprint) in keys.iter().zip(batch) {
                writes.cmd("SET").arg(key).arg(&known.lock()[fingerprint]).arg("NX");
            }
            writes.exec(connection)?;
        }
    }
    Ok(())
}

fn key(fingerprint: u64) -> String {
    format!("polywire:schema:{fingerprint:016x}")
}

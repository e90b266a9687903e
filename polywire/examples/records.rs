//! Records in redb with their schemas kept apart: the type changes, and old and new records are
//! read side by side.

use std::{error::Error, path::Path, sync::Arc};

use polywire::{
    Encode, Format, Polywire,
    format::{Packed, SchemaStore},
};
use redb::{Database, ReadableDatabase, ReadableTable, TableDefinition};

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

const SCHEMAS: TableDefinition<u64, &[u8]> = TableDefinition::new("schemas");
const ACCOUNTS: TableDefinition<u64, &[u8]> = TableDefinition::new("accounts");

#[derive(Polywire)]
struct OldAccount<'a> {
    #[field(0)]
    name: &'a str,
    #[field(1)]
    balance: i32,
    #[field(2)]
    fax: Option<&'a str>,
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(reserved(2))]
struct Account {
    #[field(0)]
    name: String,
    #[field(1)]
    balance: i64,
    #[field(3, default = "EUR".into())]
    currency: String,
}

struct Schemas(Arc<Database>);

impl Schemas {
    fn find(&self, fingerprint: u64) -> Outcome<Option<Vec<u8>>> {
        Ok(self.0.begin_read()?.open_table(SCHEMAS)?.get(fingerprint)?.map(|schema| schema.value().to_vec()))
    }
}

impl SchemaStore for Schemas {
    fn load(&self, fingerprint: u64) -> polywire::Result<Option<Vec<u8>>> {
        Ok(self.find(fingerprint).map_err(std::io::Error::other)?)
    }

    fn save(&self, fingerprint: u64, schema: &[u8]) -> polywire::Result<()> {
        Ok(put(&self.0, SCHEMAS, fingerprint, schema).map_err(std::io::Error::other)?)
    }
}

fn put(database: &Database, table: TableDefinition<u64, &[u8]>, key: u64, bytes: &[u8]) -> Outcome<()> {
    let transaction = database.begin_write()?;
    transaction.open_table(table)?.insert(key, bytes)?;
    Ok(transaction.commit()?)
}

/// One run of the program.
struct Bank {
    database: Arc<Database>,
    format: Packed,
}

impl Bank {
    fn open(path: &Path) -> Outcome<Self> {
        let database = Arc::new(Database::create(path)?);
        Ok(Self { format: Packed::default().with_store(Schemas(database.clone())), database })
    }

    fn add(&self, number: u64, account: &impl Encode) -> Outcome<()> {
        // Encoded before the transaction begins, because saving a new schema needs one of its own.
        let record = self.format.encode(account)?;
        println!("account {number} takes {} bytes", record.len());
        put(&self.database, ACCOUNTS, number, &record)
    }

    fn all(&self) -> Outcome<Vec<Account>> {
        let table = self.database.begin_read()?.open_table(ACCOUNTS)?;
        table.iter()?.map(|row| Ok(self.format.decode(row?.1.value())?)).collect()
    }
}

fn old_run_then_new_run() -> Outcome<Vec<Account>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("bank.redb");
    Bank::open(&path)?.add(1, &OldAccount { name: "savings", balance: -20, fax: Some("555") })?;

    let bank = Bank::open(&path)?;
    bank.add(2, &Account { name: "reserve".into(), balance: 1 << 40, currency: "NOK".into() })?;
    bank.all()
}

fn main() -> Outcome<()> {
    old_run_then_new_run()?.iter().for_each(|account| println!("{account:?}"));
    Ok(())
}

#[test]
fn old_and_new_records_are_read_side_by_side() {
    let account =
        |name: &str, balance, currency: &str| Account { name: name.into(), balance, currency: currency.into() };
    assert_eq!(old_run_then_new_run().unwrap(), [account("savings", -20, "EUR"), account("reserve", 1 << 40, "NOK")]);
}

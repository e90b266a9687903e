//! Two versions of a type read each other's bytes, and a message that .NET wrote is decoded.
//!
//! Run it with `cargo run -p polywire --example evolve`.

use polywire::{Result, from_slice, to_vec};

mod old {
    use polywire::Polywire;

    #[derive(Polywire, Debug, PartialEq)]
    pub struct Order {
        #[field(0, required)]
        pub id: u32,
        #[field(1)]
        pub customer: String,
        #[field(2)]
        pub fax: Option<String>,
        #[field(4)]
        pub status: Status,
    }

    #[derive(Polywire, Debug, PartialEq)]
    pub enum Status {
        #[schema(0, default)]
        Open,
        #[schema(other)]
        Unrecognised,
    }
}

/// The id is wider, the customer is renamed and borrowed, the fax is gone, and a field and a variant are new.
mod new {
    use polywire::Polywire;

    #[derive(Polywire, Debug, PartialEq)]
    #[schema(reserved(2))]
    pub struct Order<'a> {
        #[field(0, required)]
        pub id: u64,
        #[field(1)]
        pub buyer: &'a str,
        #[field(3, default = 1)]
        pub quantity: u32,
        #[field(4)]
        pub status: Status,
    }

    #[derive(Polywire, Debug, PartialEq)]
    pub enum Status {
        #[schema(0, default)]
        Open,
        #[schema(1)]
        Shipped {
            #[field(1)]
            carrier: String,
        },
    }
}

/// The twins of `record CartLine(string Sku, int Quantity, Money Price)` and of a class `Cart : Audited`.
mod dotnet {
    use polywire::Polywire;

    #[derive(Polywire, Debug)]
    pub struct Audited<'a> {
        #[field(1)]
        pub modified_by: &'a str,
    }

    /// Only the members that this program needs; the others are skipped.
    #[derive(Polywire, Debug)]
    pub struct Cart<'a> {
        #[field(base)]
        pub audited: Audited<'a>,
        #[field(0)]
        pub number: u64,
        #[field(1)]
        pub customer: &'a str,
        #[field(2)]
        pub lines: Vec<CartLine<'a>>,
    }

    #[derive(Polywire, Debug)]
    #[schema(record)]
    pub struct CartLine<'a> {
        #[field(0)]
        pub sku: &'a str,
        #[field(1)]
        pub quantity: i32,
        #[field(2)]
        pub price: Money<'a>,
    }

    #[derive(Polywire, Debug)]
    #[schema(record)]
    pub struct Money<'a> {
        #[field(0)]
        pub cents: i64,
        #[field(1)]
        pub currency: &'a str,
    }

    /// Written by Microsoft.Orleans.Serialization 10.4.2. The customer and the second currency are
    /// references to earlier strings.
    pub const STORED_CART: &[u8] = b"\
        \x20\x80\x00\x9C\x62\x8F\xBB\x1A\xDE\x48\x41\x0D\x63\x2D\x31\x30\x34\x32\xE8\x00\x14\x03\x0B\xC1\x07\x21\
        \x00\x05\x21\x40\x0F\x54\x45\x41\x2D\x32\x35\x30\x01\x09\x21\x00\x4A\x14\x41\x07\x45\x55\x52\xE8\xE0\xE8\
        \xE0\x20\x40\x0D\x4D\x55\x47\x2D\x30\x31\x01\x05\x21\x00\x82\x25\xC1\x1B\xE8\xE0\xE8\xE0\xE0\x01\x05\x22\
        \x01\x03\x41\x09\x67\x69\x66\x74\x40\x07\x79\x65\x73\xE0\xC1\x01\x81\x00\x1A\x71\x18\x02\x00\x00\x00\xE0";
}

fn main() -> Result<()> {
    let old = old::Order { id: 7, customer: "Ada".into(), fax: Some("555-0100".into()), status: old::Status::Open };
    let bytes = to_vec(&old)?;
    let read: new::Order<'_> = from_slice(&bytes)?;
    println!("The old program writes {old:?}\nThe new program reads  {read:?}\n");
    assert_eq!(read, new::Order { id: 7, buyer: "Ada", quantity: 1, status: new::Status::Open });

    let new = new::Order { id: 8, buyer: "Bo", quantity: 3, status: new::Status::Shipped { carrier: "post".into() } };
    let read: old::Order = from_slice(&to_vec(&new)?)?;
    println!("The new program writes {new:?}\nThe old program reads  {read:?}\n");
    assert_eq!(read, old::Order { id: 8, customer: "Bo".into(), fax: None, status: old::Status::Unrecognised });

    let too_large = to_vec(&new::Order { id: 1 << 32, ..new })?;
    let error = from_slice::<old::Order>(&too_large).expect_err("the id does not fit");
    println!("What does not fit is an error: {error}\n");

    let cart: dotnet::Cart<'_> = from_slice(dotnet::STORED_CART)?;
    println!("Orleans wrote cart {} of {}, last changed by {}:", cart.number, cart.customer, cart.audited.modified_by);
    for dotnet::CartLine { sku, quantity, price } in &cart.lines {
        println!("  {quantity} x {sku} at {}.{:02} {}", price.cents / 100, price.cents % 100, price.currency);
    }
    assert_eq!((cart.number, cart.customer, cart.lines[1].price.currency), (90_210, "c-1042", "EUR"));
    Ok(())
}

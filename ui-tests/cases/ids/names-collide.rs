use polywire::Polywire;

// The two words of each pair have one FNV-1a hash.
#[derive(Polywire)]
#[schema(by_name)]
struct Fields {
    costarring: u8,
    liquid: u8,
}

#[derive(Polywire)]
#[schema(by_name)]
enum Variants {
    #[schema(name = "declinate")]
    First,
    #[schema(name = "macallums")]
    Second,
}

#[derive(Polywire)]
#[schema(by_name)]
struct SameName {
    #[field(name = "total")]
    sum: u8,
    total: u8,
}

#[derive(Polywire)]
#[schema(by_name, reserved("fax"))]
struct Retired {
    fax: u8,
}

fn main() {}

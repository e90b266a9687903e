use polywire::Polywire;

#[derive(Polywire)]
struct Package {
    name: String,
    version: u32,
    authors: Vec<String>,
}

#[derive(Polywire)]
enum Source {
    Registry { url: String, index: u32 },
    Git(String),
    Path,
}

fn main() {}

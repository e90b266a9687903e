use polywire::Polywire;

#[derive(Polywire)]
#[schema(in_order, reserved("fax"))]
struct Server {
    #[field(was("port"))]
    tcp_port: u16,
}

fn main() {}

//! An old client and a new server, over loopback TCP.

use std::{
    io::BufReader,
    net::{Ipv4Addr, TcpListener, TcpStream},
    thread,
};

use polywire::{
    Polywire, Result,
    format::Packed,
    stream::{Reader, Writer},
};

mod old {
    use super::Polywire;

    #[derive(Polywire)]
    pub struct Request<'a> {
        #[field(0)]
        pub item: &'a str,
        #[field(1)]
        pub count: u16,
    }

    #[derive(Polywire, Debug, PartialEq)]
    pub enum Reply {
        #[schema(0)]
        Accepted {
            #[field(1)]
            cents: u32,
        },
        #[schema(other)]
        Unrecognised,
    }
}

mod new {
    use super::Polywire;

    #[derive(Polywire, Debug)]
    pub struct Request {
        #[field(0)]
        pub item: String,
        #[field(1)]
        pub count: u64,
        #[field(2, default = 250)]
        pub cents_each: u64,
    }

    #[derive(Polywire)]
    pub enum Reply {
        #[schema(0)]
        Accepted {
            #[field(1)]
            cents: u64,
            #[field(2)]
            ships_in_days: u8,
        },
        #[schema(1)]
        Backordered,
    }
}

fn serve(listener: &TcpListener) -> Result<()> {
    let (socket, _) = listener.accept()?;
    let mut requests = Reader::new(BufReader::new(&socket), Packed::default());
    let mut replies = Writer::new(&socket, Packed::default());
    while let Some(request) = requests.read::<new::Request>()? {
        println!("the new server read {request:?}");
        let accepted = new::Reply::Accepted { cents: request.count * request.cents_each, ships_in_days: 2 };
        replies.write(&if request.count > 100 { new::Reply::Backordered } else { accepted })?;
    }
    Ok(())
}

fn order(socket: TcpStream) -> Result<Vec<old::Reply>> {
    let mut requests = Writer::new(&socket, Packed::default());
    let mut replies = Reader::new(BufReader::new(&socket), Packed::default());
    let mut answers = Vec::new();
    for count in [2, 500] {
        requests.write(&old::Request { item: "tea", count })?;
        answers.extend(replies.read::<old::Reply>()?);
    }
    Ok(answers)
}

fn converse() -> Result<Vec<old::Reply>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let socket = TcpStream::connect(listener.local_addr()?)?;
    let server = thread::spawn(move || serve(&listener));
    let answers = order(socket);
    server.join().expect("the server does not panic")?;
    answers
}

fn main() -> Result<()> {
    println!("the old client read {:?}", converse()?);
    Ok(())
}

#[test]
fn an_old_client_talks_to_a_new_server() {
    assert_eq!(converse().unwrap(), [old::Reply::Accepted { cents: 500 }, old::Reply::Unrecognised]);
}

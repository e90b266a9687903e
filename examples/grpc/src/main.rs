//! An old client calls a new server, unary and streaming. Each has its own version of the types.

#[cfg(test)]
mod tests;

use std::{error::Error, net::SocketAddr, pin::Pin};

use tokio_stream::{Stream, StreamExt};
use tonic::{
    Request, Response, Status, Streaming,
    transport::{Server, server::TcpIncoming},
};

/// The types that the client was built with.
mod old {
    use polywire::Polywire;

    #[derive(Polywire)]
    pub struct Order {
        #[field(0)]
        pub item: String,
        #[field(1)]
        pub count: u16,
    }

    #[derive(Polywire, Debug, PartialEq)]
    pub struct Receipt {
        #[field(0)]
        pub cents: u64,
    }

    include!(concat!(env!("OUT_DIR"), "/example.Shop.rs"));
}

/// The server's: a field is renamed, one is wider, and two are new.
mod new {
    use polywire::Polywire;

    #[derive(Polywire)]
    pub struct Order {
        #[field(0)]
        pub product: String,
        #[field(1)]
        pub count: u32,
        #[field(2)]
        pub coupon: Option<String>,
    }

    #[derive(Polywire, Debug, PartialEq)]
    pub struct Receipt {
        #[field(0)]
        pub cents: u64,
        #[field(1)]
        pub summary: String,
    }

    include!(concat!(env!("OUT_DIR"), "/example.Shop.rs"));
}

struct Till;

fn price(order: new::Order) -> new::Receipt {
    let each = if order.coupon.is_some() { 200 } else { 250 };
    new::Receipt { cents: each * u64::from(order.count), summary: format!("{} x {}", order.count, order.product) }
}

#[tonic::async_trait]
impl new::shop_server::Shop for Till {
    type PlaceEachStream = Pin<Box<dyn Stream<Item = Result<new::Receipt, Status>> + Send>>;

    async fn place(&self, request: Request<new::Order>) -> Result<Response<new::Receipt>, Status> {
        Ok(Response::new(price(request.into_inner())))
    }

    async fn place_each(
        &self,
        request: Request<Streaming<new::Order>>,
    ) -> Result<Response<Self::PlaceEachStream>, Status> {
        Ok(Response::new(Box::pin(request.into_inner().map(|order| order.map(price)))))
    }
}

/// Starts the new server on a free loopback port, and returns its URL.
fn start_server() -> std::io::Result<String> {
    let incoming = TcpIncoming::bind(SocketAddr::from(([127, 0, 0, 1], 0)))?.with_nodelay(Some(true));
    let url = format!("http://{}", incoming.local_addr()?);
    tokio::spawn(Server::builder().serve_with_incoming(new::shop_server::ShopServer::new(Till), incoming));
    Ok(url)
}

async fn old_client(url: String) -> Result<Vec<old::Receipt>, Box<dyn Error>> {
    let mut client = old::shop_client::ShopClient::connect(url).await?;
    let tea = |count| old::Order { item: "tea".into(), count };

    let mut receipts = vec![client.place(tea(2)).await?.into_inner()];

    let mut stream = client.place_each(tokio_stream::iter([tea(1), tea(3)])).await?.into_inner();
    while let Some(receipt) = stream.message().await? {
        receipts.push(receipt);
    }
    Ok(receipts)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    for receipt in old_client(start_server()?).await? {
        println!("{receipt:?}");
    }
    Ok(())
}

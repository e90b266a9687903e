//! The codec between a real client and server, with good messages and bad.

use std::convert::Infallible;

use polywire::{Format, Limits, format::Packed, grpc::Codec};
use tonic::{
    Code,
    client::Grpc,
    codegen::{BoxFuture, Context, Poll, Service, http},
    transport::Channel,
};

use super::*;

async fn connect(url: String) -> Grpc<Channel> {
    Grpc::new(Channel::from_shared(url).unwrap().connect().await.unwrap())
}

async fn call<C: tonic::codec::Codec<Encode: Sync, Decode: Sync>>(
    client: &mut Grpc<Channel>,
    codec: C,
    message: C::Encode,
) -> Result<C::Decode, Status> {
    client.ready().await.unwrap();
    client.unary(Request::new(message), "/example.Shop/Place".parse().unwrap(), codec).await.map(Response::into_inner)
}

/// A codec that passes bytes through.
struct Raw;

mod raw {
    use bytes::{Buf, BufMut};
    use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};

    use super::{Raw, Status};

    impl Codec for Raw {
        type Encode = Vec<u8>;
        type Decode = Vec<u8>;
        type Encoder = Self;
        type Decoder = Self;

        fn encoder(&mut self) -> Self {
            Self
        }

        fn decoder(&mut self) -> Self {
            Self
        }
    }

    impl Encoder for Raw {
        type Item = Vec<u8>;
        type Error = Status;

        fn encode(&mut self, item: Vec<u8>, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
            buffer.put_slice(&item);
            Ok(())
        }
    }

    impl Decoder for Raw {
        type Item = Vec<u8>;
        type Error = Status;

        fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Vec<u8>>, Status> {
            Ok(Some(buffer.copy_to_bytes(buffer.remaining()).into()))
        }
    }
}

/// An old order for 2 of "t", and its receipt.
const ORDER: &[u8] = &[0x20, 0x40, 0x03, b't', 0x01, 0x05, 0xE0];
const RECEIPT: &[u8] = &[0x20, 0x00, 0xD2, 0x07, 0x41, 0x0B, b'2', b' ', b'x', b' ', b't', 0xE0];

#[tokio::test]
async fn an_old_client_calls_a_new_server() {
    let receipts = old_client(start_server().unwrap()).await.unwrap();
    assert_eq!(receipts, [500, 250, 750].map(|cents| old::Receipt { cents }));
}

#[tokio::test]
async fn a_bad_request_is_a_status_and_the_connection_goes_on() {
    let mut client = connect(start_server().unwrap()).await;
    let cut = (0..ORDER.len()).map(|len| ORDER[..len].to_vec());
    for bad in cut.chain([[ORDER, &[0]].concat(), vec![0xFF; 100], b"{\"item\": 1}".to_vec()]) {
        let status = call(&mut client, Raw, bad).await.unwrap_err();
        assert!(status.code() == Code::Internal && status.message().starts_with("cannot decode"), "{status}");
        assert_eq!(call(&mut client, Raw, ORDER.into()).await.unwrap(), RECEIPT);
    }
    let status = call(&mut client, Raw, vec![0x20, 0x40, 0x03, 0xFF, 0xE0]).await.unwrap_err();
    assert_eq!(status.message(), "cannot decode the message: Order.product at byte 3: invalid UTF-8");
}

#[tokio::test]
async fn a_bad_message_ends_its_stream_after_the_good_ones() {
    let mut client = connect(start_server().unwrap()).await;
    client.ready().await.unwrap();
    let orders = Request::new(tokio_stream::iter([ORDER.to_vec(), vec![0xFF], ORDER.to_vec()]));
    let mut receipts =
        client.streaming(orders, "/example.Shop/PlaceEach".parse().unwrap(), Raw).await.unwrap().into_inner();
    assert_eq!(receipts.message().await.unwrap().unwrap(), RECEIPT);
    assert_eq!(receipts.message().await.unwrap_err().code(), Code::Internal);
    assert_eq!(call(&mut client, Raw, ORDER.into()).await.unwrap(), RECEIPT);
}

#[tokio::test]
async fn a_reader_that_goes_on_after_an_error_gets_no_false_message() {
    let frame = |message: &[u8]| [&[0][..], &(message.len() as u32).to_be_bytes(), message].concat();
    // Read two bytes at a time, length prefixes included, the last two would pass for a message.
    for bad in [&[0xFF, 0xFF][..], &[]] {
        let body = http_body_util::Full::new(bytes::Bytes::from(
            [frame(bad), frame(&[0x00, 0x15]), frame(&[0x00, 0x15])].concat(),
        ));
        let stream = Streaming::new_request(Codec::<(), u32>::default(), body, None, None);
        let items: Vec<_> = stream.take(20).collect().await;
        assert!(!items.is_empty() && items.iter().all(Result::is_err), "{items:?}");
    }
}

#[tokio::test]
async fn the_client_reports_what_it_cannot_encode_or_decode() {
    let mut client = connect(start_server().unwrap()).await;
    let order = || old::Order { item: "t".into(), count: 2 };
    let status = call(&mut client, Codec::<_, String>::default(), order()).await.unwrap_err();
    assert_eq!(status.code(), Code::Internal);

    let shallow = polywire::format::Orleans::default().with_limits(Limits::default().with_depth(0));
    let status = call(&mut client, Codec::<_, old::Receipt>::new(shallow), order()).await.unwrap_err();
    assert_ne!(status.code(), Code::Ok);
    assert_eq!(call(&mut client, Codec::<_, old::Receipt>::default(), order()).await.unwrap().cents, 500);
}

/// What a `codec_path` names to choose the format and the limits.
mod wire {
    use super::*;

    pub fn default<E, D>() -> Codec<E, D, Packed> {
        Codec::new(Packed::default().with_limits(Limits::default().with_memory(1000).with_memory_per_input_byte(0)))
    }
}

/// Adds up numbers, with [`wire`] as its codec.
#[derive(Clone)]
struct Sum;

impl Service<http::Request<tonic::body::Body>> for Sum {
    type Response = http::Response<tonic::body::Body>;
    type Error = Infallible;
    type Future = BoxFuture<Self::Response, Infallible>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: http::Request<tonic::body::Body>) -> Self::Future {
        Box::pin(async { Ok(tonic::server::Grpc::new(wire::default()).unary(Self, request).await) })
    }
}

impl tonic::server::UnaryService<Vec<u64>> for Sum {
    type Response = u64;
    type Future = std::future::Ready<Result<Response<u64>, Status>>;

    fn call(&mut self, request: Request<Vec<u64>>) -> Self::Future {
        std::future::ready(Ok(Response::new(request.into_inner().iter().sum())))
    }
}

#[tokio::test]
async fn format_and_limits_can_be_chosen() {
    let incoming = TcpIncoming::bind(SocketAddr::from(([127, 0, 0, 1], 0))).unwrap();
    let url = format!("http://{}", incoming.local_addr().unwrap());
    tokio::spawn(Server::builder().serve_with_incoming(Sum, incoming));
    let mut client = connect(url).await;

    let status = call(&mut client, wire::default::<_, u64>(), vec![1_u8; 1000]).await.unwrap_err();
    assert_eq!(status.code(), Code::ResourceExhausted);
    let reply = call(&mut client, Raw, Packed::default().encode(&vec![1_u8, 2]).unwrap()).await.unwrap();
    assert_eq!(reply[9..], [1, 0x04, 3, 0, 0, 0, 0, 0, 0, 0]);
}

//! Generates the client and the server. This takes the place of a `.proto` file.

use tonic_build::manual::{Builder, Method, Service};

fn main() {
    // `super` is the module that includes the generated code, so each version brings its own types.
    let method = |name: &str, route: &str| {
        Method::builder()
            .name(name)
            .route_name(route)
            .input_type("super::Order")
            .output_type("super::Receipt")
            .codec_path("polywire::grpc::Codec")
    };
    let shop = Service::builder()
        .package("example")
        .name("Shop")
        .method(method("place", "Place").build())
        .method(method("place_each", "PlaceEach").client_streaming().server_streaming().build())
        .build();
    Builder::new().compile(&[shop]);
}

//! Plain data that .NET wrote: the stored vectors, and random values from the live peer.

mod peer;
mod twins;
mod vectors;

//! The names by which the reports find a workload or a codec.

/// The workloads of the main tables. Any other name is listed as a further comparison.
pub const WORKLOADS: [&str; 6] = [LOGS, MESH, "saves", "updates", "lists", MESSAGE];
/// The workload that is mostly text.
pub const LOGS: &str = "logs";
/// The workload that is also measured as a plain copy.
pub const MESH: &str = "mesh";
/// The one small message, whose borrowing form holds nothing on the heap.
pub const MESSAGE: &str = "message";
/// Shared `Rc` nodes, measured only for scaling.
pub const GRAPH: &str = "graph";
/// The same graph with its links to random nodes.
pub const SCATTERED: &str = "scattered";

/// Polywire's default format.
pub const ORLEANS: &str = "Orleans";
/// Packed with its schema detached.
pub const PACKED: &str = "Packed";
/// Packed with its schema in the message.
pub const PACKED_EMBEDDED: &str = "Packed-embedded";
/// Packed with its schema detached, and `compact` on every type.
pub const PACKED_COMPACT: &str = "Packed-compact";
/// One of the two formats that put a marker before each value.
pub const ACBINARY: &str = "AcBinary";
/// The other.
pub const HYPERION: &str = "Hyperion";
/// The mesh's memory, copied as one block.
pub const COPY: &str = "copy";
/// The peer that the chart is relative to.
pub const PROST: &str = "prost";
/// The peer that is also measured on ten times the data.
pub const WINCODE: &str = "wincode";
/// The peer that `compact` is compared with.
pub const POSTCARD: &str = "postcard";
/// The peers that read data across a change of type.
pub const EVOLVING_PEERS: [&str; 4] = [PROST, "bilrost", "minicbor", "fory"];
/// The peers whose layout is fixed by the type. Savefile reads older versions that the type declares.
pub const FIXED_PEERS: [&str; 5] = ["bitcode", WINCODE, "rkyv", POSTCARD, "savefile"];

const TENFOLD: &str = "-x10";

/// The name of a workload with ten times the data.
pub fn tenfold(workload: &str) -> String {
    format!("{workload}{TENFOLD}")
}

pub(crate) fn is_further_comparison(workload: &str) -> bool {
    !(WORKLOADS.contains(&workload) || [GRAPH, SCATTERED].contains(&workload) || workload.ends_with(TENFOLD))
}

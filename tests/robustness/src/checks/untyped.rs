//! Decoding without a type.

use polywire::{Format, Value, inspect::Node};

use super::{assert_placed, memory::assert_frugal, message, settings, tight};

/// Inspects the input, and reads it as a `Value`.
pub fn check<F: Format>(input: &[u8]) -> bool {
    let [format, roomy] = settings::<F>();
    assert_frugal(input, 0, &|limits| drop(format.clone().with_limits(limits).inspect(input)));
    let inspection = format.inspect(input);
    inspection.error.iter().for_each(|error| assert_placed(error, input));
    assert!(inspection.root.is_some() || inspection.error.is_some(), "neither a tree nor an error");
    let depth = inspection.root.map_or(0, |root| depth(&root, input));
    assert!(depth <= tight().depth, "{depth} levels were built");

    message::decode::<_, Value>(&format, input).inspect(|value| message::assert_settles(&roomy, value)).is_ok()
}

fn depth(node: &Node, input: &[u8]) -> u32 {
    assert!(node.offset <= input.len(), "a node at {} of {} bytes", node.offset, input.len());
    node.children.iter().map(|child| 1 + depth(child, input)).max().unwrap_or(0)
}

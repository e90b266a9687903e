//! The floor for the mesh: its memory, copied as one block.

use polywire_benches::{Decoder, Encoder, Failure, Outcome};

use crate::workloads::mesh::{Mesh, Triangle};

#[derive(Default)]
pub struct PlainCopy(Vec<u8>);

impl Encoder<Mesh> for PlainCopy {
    fn encode(&mut self, mesh: &Mesh) -> Outcome<&[u8]> {
        self.0.clear();
        self.0.extend_from_slice(bytemuck::cast_slice(&mesh.triangles));
        Ok(&self.0)
    }
}

impl Decoder<Mesh> for PlainCopy {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<Mesh> {
        let triangles: &[Triangle] = bytemuck::try_cast_slice(bytes).map_err(Failure::fault)?;
        Ok(Mesh { triangles: triangles.to_vec() })
    }
}

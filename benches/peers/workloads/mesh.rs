//! A mesh of 125,000 triangles: floats. `repr(C)` lets any codec that can, copy it as a block.

use fastrand::Rng;

use super::{Workload, exactly};

record! {
    struct Mesh {
        0 triangles: Vec<Triangle> [bilrost(encoding(packed))],
    }

    #[derive(Copy)]
    #[repr(C)]
    struct Triangle [derive(bytemuck::Pod, bytemuck::Zeroable)] {
        0 a: Vector,
        1 b: Vector,
        2 c: Vector,
        3 normal: Vector,
    }

    #[derive(Copy)]
    #[repr(C)]
    struct Vector [derive(bytemuck::Pod, bytemuck::Zeroable)] {
        0 x: f32,
        1 y: f32,
        2 z: f32,
    }

    struct OtherMesh {
        0 triangles: Vec<OtherTriangle> [bilrost(encoding(packed))],
    }

    #[repr(C)]
    struct OtherTriangle {
        0 a: Vector,
        1 b: Vector,
        2 c: Vector,
        3 normal: Vector,
        4 material: u32,
    }
}

pub fn vector(rng: &mut Rng) -> Vector {
    let [x, y, z] = [(); 3].map(|()| rng.f32() * 200.0 - 100.0);
    Vector { x, y, z }
}

impl Workload for Mesh {
    const NAME: &str = polywire_benches::names::MESH;
    const SEED: u64 = 2;
    type Other = OtherMesh;

    fn random(rng: &mut Rng, scale: usize) -> Self {
        let triangle = |rng: &mut Rng| {
            let [a, b, c, normal] = [(); 4].map(|()| vector(rng));
            Triangle { a, b, c, normal }
        };
        Self { triangles: exactly(rng, 125_000 * scale, triangle) }
    }

    fn split_other(&mut self) -> OtherMesh {
        let other = |&Triangle { a, b, c, normal }| OtherTriangle { a, b, c, normal, material: 7 };
        OtherMesh { triangles: self.triangles.iter().map(other).collect() }
    }
}

//! A later version of the message, whose additions the model must keep.

use std::rc::Rc;

use polywire::Format;
use polywire_robustness::model::{Graph, Owned, Point, Status};

use crate::folder::Folder;

polywire_robustness::polywire_types! {
    #[schema(200, alias = "message")]
    struct Newer {
        #[field(base)] header: NewerHeader,
        #[field(7)] statuses: Vec<NewerStatus>,
        #[field(8, omit_none)] graph: Option<NewerGraph>,
        #[field(9)] open: NewerOpen,
        #[field(20)] spares: Vec<Rc<Point>>,
    }

    struct NewerHeader { #[field(0)] id: u32, #[field(1)] region: String }
    struct NewerGraph { #[field(0)] points: Vec<Rc<Point>> }
    struct NewerOpen { #[field(0)] figures: Vec<NewerFigure> }

    enum NewerStatus {
        #[schema(1)] Shipped { #[field(1)] carrier: String, #[field(2)] days: u8 },
        #[schema(8)] Lost,
        #[schema(9)] Returned { #[field(1)] reason: String },
    }

    #[schema(polymorphic)]
    enum NewerFigure { Ring(Ring) }

    #[schema(alias = "ring")]
    struct Ring { #[field(0)] radius: u8 }
}

fn newer() -> Newer {
    let point = Rc::new(Point { x: 1, y: 2 });
    Newer {
        header: NewerHeader { id: 7, region: "north".into() },
        statuses: vec![
            NewerStatus::Shipped { carrier: "post".into(), days: 3 },
            NewerStatus::Lost,
            NewerStatus::Returned { reason: "late".into() },
        ],
        graph: Some(NewerGraph { points: vec![point.clone()] }),
        open: NewerOpen { figures: vec![NewerFigure::Ring(Ring { radius: 4 })] },
        spares: vec![point; 2],
    }
}

/// The newer message; what the model writes back; and that without the object that kept data shares.
pub fn check(folder: &mut Folder, format: &impl Format, has_references: bool) {
    let mut expected = newer();
    let mut old = Owned::default();
    folder.message(format, "newer", &expected);
    folder.file("newer.bin", &format.encode(&expected).unwrap(), &mut |bytes| old = format.decode(bytes).unwrap());
    assert_eq!((old.header.id, old.rest.len()), (7, 2));
    assert!(matches!(&old.statuses.as_ref().unwrap()[2], Status::Other(kept) if kept.variant_id() == Some(9)));
    assert_eq!(
        format!("{:?}", old.graph.as_deref().map(|Graph { points, .. }| points)),
        "Some([Point { x: 1, y: 2 }])"
    );

    for name in ["kept.bin", "kept_alone.bin"] {
        folder.file(name, &format.encode(&old).unwrap(), &mut |bytes| {
            let new: Newer = format.decode(bytes).unwrap();
            assert_eq!(format!("{new:?}"), format!("{expected:?}"));
            let first = new.graph.as_ref().map_or(&new.spares[0], |graph| &graph.points[0]);
            assert_eq!(Rc::ptr_eq(first, &new.spares[1]), has_references);
        });
        (old.graph, expected.graph) = (None, None);
    }
}

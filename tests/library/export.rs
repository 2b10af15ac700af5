use proptest::prelude::*;
use sowing::export::{Drawing, GameFormat, write_game};
use sowing::{Error, Scope, Shape, finiteness};

use crate::support::*;

fn game(shape: &Shape, format: GameFormat, scope: &Scope) -> sowing::Result<String> {
    let mut bytes = Vec::new();
    write_game(&mut bytes, format, shape, scope, &limits())?;
    Ok(String::from_utf8(bytes).unwrap())
}

/// The left, top, width and height of each vertex or board.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let number = |element: &str, key: &str| {
        element.split(&format!(" {key}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
    };
    svg.lines()
        .filter(|line| line.starts_with("<g "))
        .map(|line| ["x", "y", "width", "height"].map(|key| number(line, key)))
        .collect()
}

fn assert_apart(boxes: &[[f64; 4]]) {
    let overlap = |a: &[f64; 4], b: &[f64; 4]| {
        (0..2).all(|axis| a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2])
    };
    assert!((0..boxes.len()).all(|first| !boxes[..first].iter().any(|other| overlap(&boxes[first], other))));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn nothing_overlaps_in_a_picture_of_any_shape_or_its_game(shape in prop_oneof![any_shape(8), acyclic_shape(8, 2, 3), chain_shape(12)]) {
        let (picture, scope) = (Drawing::of(&shape).to_svg().unwrap(), Scope::all().max_stones(4u32));
        let graph = game(&shape, GameFormat::Svg, &scope).unwrap();
        prop_assert!(!picture.contains("NaN") && !graph.contains("NaN"));
        prop_assert_eq!((boxes(&picture).len(), boxes(&graph).len()), (shape.graph().node_count(), listed(&shape, &scope).len()));
        assert_apart(&boxes(&picture));
        assert_apart(&boxes(&graph));
    }
}

#[test]
fn shapes_look_like_themselves() {
    let centres = |spec| {
        boxes(&Drawing::of(&family(spec)).to_svg().unwrap())
            .into_iter()
            .map(|[x, y, width, height]| (x + width / 2.0, y + height / 2.0))
    };
    let lines = |spec| {
        let (across, down): (std::collections::BTreeSet<_>, std::collections::BTreeSet<_>) =
            centres(spec).map(|(x, y)| (x.round() as i64, y.round() as i64)).unzip();
        (down.len(), across.len())
    };
    assert_eq!((lines("path:7"), lines("grid:3x5"), lines("grid:4x2")), ((1, 8), (3, 5), (4, 2)));
    // The pits of a wheel, and all the vertices of a cycle, are equally far from their middle.
    for spec in ["cycle:9", "wheel:9"] {
        let ring: Vec<_> = centres(spec).take(9).collect();
        let middle = ring.iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x / 9.0, sum.1 + y / 9.0));
        let radii: Vec<f64> = centres(spec).map(|(x, y)| (x - middle.0).hypot(y - middle.1)).collect();
        assert!(
            radii[..9].iter().all(|radius| (radius - radii[0]).abs() < 0.5)
                && radii[9..].iter().all(|hub| *hub < 0.5)
        );
    }
    assert_eq!(lines("mancala:6"), (3, 8));
}

#[test]
fn a_witness_marks_its_edges_and_no_others() {
    let shape = sketch("RabR cb");
    let drawing = Drawing::of(&shape).cycle(finiteness::check(&shape).witness().unwrap());
    assert_eq!(drawing.to_svg().unwrap().matches("url(#marked-arrow)").count(), 3);
    assert_eq!(drawing.to_dot().unwrap().matches("penwidth").count(), 3);
}

#[test]
fn means_are_shaded_from_pale_to_deep_with_a_legend() {
    let path = family("path:3");
    let drawing = Drawing::of(&path).means(&[1.0, 3.0, 2.0]);
    let svg = drawing.to_svg().unwrap();
    let group = |opening: &str| svg.lines().find(|line| line.starts_with(opening)).unwrap();
    assert!(
        group(r#"<g id="vertex-0""#).contains("#fff9e8") && group(r#"<g id="vertex-1""#).contains("#e86e26")
    );
    assert!(
        ["1.00", "1.50", "3.00", "#fff9e8", "#e86e26"]
            .iter()
            .all(|text| group(r#"<g class="legend""#).contains(text))
    );
    assert!(drawing.to_tikz().unwrap().contains("sowing shade=50] (v2)"));
    for means in [&[1.0][..], &[1.0, f64::NAN, 0.0]] {
        assert!(matches!(Drawing::of(&path).means(means).to_svg(), Err(Error::Invalid { .. })));
    }
}

#[test]
fn a_graph_too_large_to_draw_is_refused_with_the_largest_bound_that_fits() {
    let grid = family("grid:5x5");
    let Err(Error::TooLargeToDraw { max_stones, .. }) = game(&grid, GameFormat::Svg, &Scope::all()) else {
        panic!("drawn")
    };
    assert!(
        game(&grid, GameFormat::Svg, &Scope::all().max_stones(max_stones.clone()))
            .unwrap()
            .contains("cut short")
    );
    assert!(game(&grid, GameFormat::Svg, &Scope::all().max_stones(max_stones + 1u32)).is_err());
}

#[test]
fn names_stay_text() {
    let shape = Shape::builder()
        .name("@@data@@")
        .ruma("R")
        .chain(["</script>", "é \"q\" \\", "\x1b[2J", "R"])
        .build()
        .unwrap();
    let written = |format| game(&shape, format, &Scope::all()).unwrap();
    for markup in [
        Drawing::of(&shape).to_svg().unwrap(),
        written(GameFormat::Svg),
        written(GameFormat::GraphMl),
        written(GameFormat::Html),
    ] {
        assert!(
            markup.contains("&lt;/script&gt;")
                && markup.contains("é &quot;q&quot; \\")
                && !markup.contains('\x1b')
        );
    }
    let page = written(GameFormat::Html);
    assert!(page.matches("</script>").count() == 2 && page.contains("<title>@@data@@: "));
    assert!(Drawing::of(&shape).to_dot().unwrap().contains(r#"label="é \"q\" \\""#));
}

//! Shapes and small game graphs as TikZ pictures, which need no library and no package but `tikz`.

use unicode_normalization::UnicodeNormalization;

use super::shape_svg::layout_among;
use crate::error::{Error, Result};
use crate::export::Drawing;
use crate::export::layout::game_layout::GameLayout;
use crate::export::layout::geometry::Point;
use crate::export::layout::shape_layout::{Line, ShapeLayout};
use crate::export::shading::{DEEPEST, LEGEND_TITLE, PALEST, Shade, Shading};
use crate::export::small_game::SmallGame;

/// Centimetres for each unit of a layout. At this scale, TeX's small type takes about the same space as the text of the
/// SVG.
const SCALE: f64 = 0.02;
/// TeX cannot measure past 575 cm.
const LARGEST_CENTIMETRES: f64 = 500.0;

const SHAPE_STYLES: &str = r"  sowing pit/.style={draw, rounded corners=3.5mm, minimum size=7mm, inner sep=2pt, font=\small, align=center},
  sowing ruma/.style={sowing pit, rounded corners=2pt, fill=black!80, text=white},
  sowing edge/.style={->, >=stealth, shorten >=1pt, rounded corners=8pt},
  sowing two way/.style={sowing edge, <->, shorten <=1pt},
  sowing undirected/.style={rounded corners=8pt},
  sowing marked/.style={red, very thick},";

const SHADING_STYLES: &str = r"  sowing shade/.style={fill=sowing deepest!#1!sowing palest},
  sowing swatch/.style={draw, anchor=north west, outer sep=0pt, minimum width=11mm, font=\scriptsize},";

const CONGRUENCE_STYLE: &str = r"  sowing summed/.style={fill=blue!25},";

const GAME_STYLES: &str = r"  sowing board/.style={inner sep=2pt, font=\footnotesize},
  sowing empty board/.style={sowing board, draw, rounded corners=2pt},
  sowing play/.style={->, >=stealth, rounded corners=4pt},
  sowing total/.style={left, gray, font=\scriptsize},";

/// The scale of each drawing in a row.
const SMALL_SCALE: f64 = 0.7;

/// Some drawings of one shape, each a small picture with a caption. TeX breaks the row into lines.
pub(crate) fn in_a_row(drawings: &[Drawing<'_>], captions: &[String], title: &str) -> Result<String> {
    let mut text = preamble(
        title,
        &format!(
            "{SHAPE_STYLES}\n  sowing small/.style={{scale={SMALL_SCALE}, transform shape, baseline=(v0.base), sowing pit/.append style={{rounded corners=2.4mm}}}},"
        ),
    );
    for (drawing, caption) in drawings.iter().zip(captions) {
        let mut lines = vertices_and_edges(drawing, &layout_among(drawing, drawings)?.0)?;
        let words = Vec::from_iter(caption.split('→').map(tex));
        lines.push(text_below("caption", &words.join(r"$\to$")));
        text += &format!(
            "\\begin{{tikzpicture}}[sowing small]\n  {}\n\\end{{tikzpicture}}\\quad\n",
            lines.join("\n  ")
        );
    }
    Ok(text)
}

fn vertices_and_edges(drawing: &Drawing<'_>, layout: &ShapeLayout) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for (vertex, &centre) in layout.centres.iter().enumerate() {
        let name = tex(drawing.shape.name_of(vertex));
        let style = match drawing.shade(vertex) {
            _ if drawing.is_summed(vertex) => "pit, sowing summed".into(),
            Some(shade) => format!("pit, sowing shade={}", shade.percent),
            None if drawing.shape.is_ruma(vertex) => "ruma".into(),
            None => "pit".into(),
        };
        let text = drawing
            .stones(vertex)
            .map_or(name.clone(), |stones| format!(r"{{\tiny {name}}}\\[-3pt]\textbf{{{stones}}}"));
        lines.push(format!(r"\node[sowing {style}] (v{vertex}) at {} {{{text}}};", at(centre)?));
    }
    for Line { from, to, bends, heads, is_marked } in &layout.lines {
        let style = ["undirected", "edge", "two way"][*heads];
        let marked = if *is_marked { ", sowing marked" } else { "" };
        let route = if from == to { "to[loop above]".into() } else { route(bends)? };
        lines.push(format!(r"\draw[sowing {style}{marked}] (v{from}) {route} (v{to});"));
    }
    Ok(lines)
}

pub(crate) fn shape(drawing: &Drawing<'_>, layout: &ShapeLayout) -> Result<String> {
    let mut lines = vertices_and_edges(drawing, layout)?;
    let mut styles = vec![SHAPE_STYLES];
    if let Some(shading) = &drawing.shading {
        let [palest, deepest] =
            [("palest", PALEST), ("deepest", DEEPEST)].map(|(name, [red, green, blue])| {
                format!(r"\definecolor{{sowing {name}}}{{RGB}}{{{red}, {green}, {blue}}}")
            });
        lines = [vec![palest, deepest], lines, legend(shading)].concat();
        styles.push(SHADING_STYLES);
    }
    if let Some(caption) = drawing.caption() {
        lines.push(text_below("caption", &caption));
        styles.push(CONGRUENCE_STYLE);
    }
    Ok(picture(drawing.shape.name().unwrap_or("a shape"), &styles.join("\n"), &lines))
}

/// A node with this name and text, under all that has been drawn.
fn text_below(node: &str, text: &str) -> String {
    format!(
        r"\node[font=\small, anchor=north west, yshift=-3mm] ({node}) at (current bounding box.south west) {{{text}}};"
    )
}

/// A title over a row of swatches, under all that has been drawn.
fn legend(shading: &Shading) -> Vec<String> {
    let mut lines = vec![text_below("legend", LEGEND_TITLE)];
    let mut corner = "legend.south west".to_owned();
    for (number, Shade { label, percent }) in shading.legend().iter().enumerate() {
        lines.push(format!(
            r"\node[sowing swatch, sowing shade={percent}] (swatch{number}) at ({corner}) {{{label}}};"
        ));
        corner = format!("swatch{number}.north east");
    }
    lines
}

pub(crate) fn game(game: &SmallGame<'_>, layout: &GameLayout) -> Result<String> {
    // These labels have brackets and commas, so they are wider than those of the SVG.
    let widened = |location: Point| Point { x: 1.5 * location.x, y: 0.9 * location.y };
    let mut lines = Vec::new();
    for (found, &centre) in game.boards.iter().zip(&layout.centres) {
        let style = if found.board().is_cleared() { "empty board" } else { "board" };
        lines.push(format!(
            r"\node[sowing {style}] (b{}) at {} {{${}$}};",
            found.id(),
            at(widened(centre))?,
            found.board()
        ));
    }
    let plays = game.boards.iter().flat_map(|found| found.plays().map(|(to, _)| (found.id(), to)));
    for ((from, to), corners) in plays.zip(&layout.routes) {
        let bends: Vec<Point> = corners[1..corners.len() - 1].iter().copied().map(widened).collect();
        lines.push(format!(r"\draw[sowing play] (b{from}) {} (b{to});", route(&bends)?));
    }
    for (total, y) in &layout.rows {
        lines
            .push(format!(r"\node[sowing total] at {} {{{total}}};", at(widened(Point { x: -8.0, y: *y }))?));
    }
    if !game.summary.is_complete() {
        lines.push(format!(
            r"\node[sowing board] at {} {{$\vdots$}};",
            at(widened(Point { x: layout.size.x / 2.0, y: -22.0 }))?
        ));
    }
    Ok(picture(&game.caption(), GAME_STYLES, &lines))
}

fn picture(title: &str, styles: &str, lines: &[String]) -> String {
    let lines = lines.join("\n  ");
    format!("{}\\begin{{tikzpicture}}\n  {lines}\n\\end{{tikzpicture}}\n", preamble(title, styles))
}

fn preamble(title: &str, styles: &str) -> String {
    let title = crate::messages::printable(title);
    format!(
        "% {title}\n% Change these styles freely. To resize, give the picture scale=0.8 or the like.\n\\tikzset{{\n{styles}\n}}%\n"
    )
}

fn at(Point { x, y }: Point) -> Result<String> {
    if x.abs().max(y.abs()) * SCALE > LARGEST_CENTIMETRES {
        return Err(Error::too_large("this picture is too large for TeX; SVG allows a larger one"));
    }
    let rounded = |length: f64| (length * SCALE * 100.0).round() / 100.0 + 0.0;
    Ok(format!("({}, {})", rounded(x), rounded(-y)))
}

fn route(bends: &[Point]) -> Result<String> {
    bends.iter().try_fold("--".to_owned(), |route, &bend| Ok(format!("{route} {} --", at(bend)?)))
}

/// Escapes a name for pdflatex with its default fonts. A character that those fonts lack is written as its code point.
fn tex(name: &str) -> String {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathord{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' | '~' => format!(r"\{c}{{}}"),
        '<' | '>' | '|' => format!("${c}$"),
        '"' => r"\texttt{\char34}".into(),
        // Braces keep these from joining into dashes and other marks, and from being read as options.
        '-' | '`' | '\'' | '[' | ']' => format!("{{{c}}}"),
        'α'..='ω' => format!(r"$\{}$", GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or_default()),
        ' '..='~' => c.to_string(),
        'ß' => r"\ss{}".into(),
        'ø' | 'Ø' | 'ł' | 'Ł' | 'æ' | 'Æ' => format!(
            r"\{}{{}}",
            ["o", "O", "l", "L", "ae", "AE"]["øØłŁæÆ".chars().position(|other| other == c).unwrap_or(0)]
        ),
        _ => accented(c).unwrap_or_else(|| format!("{{[}}U+{:04X}{{]}}", u32::from(c))),
    };
    name.chars().map(escape).collect()
}

fn accented(c: char) -> Option<String> {
    let [letter, accent] = c.nfd().collect::<Vec<_>>()[..] else { return None };
    let index = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30A}\u{30B}\u{30C}\u{327}"
        .chars()
        .position(|known| known == accent)?;
    letter.is_ascii_alphabetic().then(|| format!(r"\{}{{{letter}}}", &"`'^~=u.\"rHvc"[index..=index]))
}

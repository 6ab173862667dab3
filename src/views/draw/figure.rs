//! Shapes that know the room they take, and their SVG.

use crate::base::xml::Xml;
use std::fmt::Display;

/// A length in pixels. Whole numbers give the same bytes on every machine.
pub(super) type Px = i64;
pub(super) type Point = (Px, Px);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Plain,
    Comment,
    Title,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
}

#[derive(Clone, Copy)]
pub(super) enum Heading {
    Up,
    Down,
    Right,
}

enum Shape {
    Rect { corner: Point, size: Point, fill: Option<&'static str> },
    Line { points: Vec<Point>, class: Option<&'static str> },
    Triangle([Point; 3]),
    Text { baseline: Point, text: String, style: Style, anchor: Anchor },
    Part(Point, Figure),
}

/// Its bounds always hold its origin.
#[derive(Default)]
pub(super) struct Figure {
    pub left: Px,
    pub top: Px,
    pub right: Px,
    pub bottom: Px,
    shapes: Vec<Shape>,
    /// If there are any, the figure is a `<g>`.
    attributes: Vec<(&'static str, String)>,
}

impl Figure {
    pub fn of_class(class: &'static str) -> Figure {
        Figure::default().with("class", class)
    }

    pub fn with(mut self, attribute: &'static str, value: impl Display) -> Figure {
        self.attributes.push((attribute, value.to_string()));
        self
    }

    pub fn width(&self) -> Px {
        self.right - self.left
    }

    pub fn height(&self) -> Px {
        self.bottom - self.top
    }

    pub fn cover(&mut self, (x, y): Point) {
        (self.left, self.right) = (self.left.min(x), self.right.max(x));
        (self.top, self.bottom) = (self.top.min(y), self.bottom.max(y));
    }

    /// With no `fill`, it takes the ink of its group.
    pub fn rect(&mut self, corner: Point, size: Point, fill: Option<&'static str>) {
        self.cover(corner);
        self.cover((corner.0 + size.0, corner.1 + size.1));
        self.shapes.push(Shape::Rect { corner, size, fill });
    }

    pub fn line(&mut self, points: &[Point]) {
        self.line_of_class(None, points);
    }

    pub fn line_of_class(&mut self, class: Option<&'static str>, points: &[Point]) {
        points.iter().for_each(|&point| self.cover(point));
        self.shapes.push(Shape::Line { points: points.to_vec(), class });
    }

    pub fn arrowhead(&mut self, tip: Point, heading: Heading) {
        let (x, y) = tip;
        let points = match heading {
            Heading::Up => [tip, (x - 3, y + 8), (x + 3, y + 8)],
            Heading::Down => [tip, (x - 3, y - 8), (x + 3, y - 8)],
            Heading::Right => [tip, (x - 8, y - 3), (x - 8, y + 3)],
        };
        points.iter().for_each(|&point| self.cover(point));
        self.shapes.push(Shape::Triangle(points));
    }

    /// The caller, which measured the text, covers its room.
    pub fn text(&mut self, baseline: Point, text: String, style: Style, anchor: Anchor) {
        self.shapes.push(Shape::Text { baseline, text, style, anchor });
    }

    /// Adds a figure with its origin at `at`.
    pub fn put(&mut self, at: Point, part: Figure) {
        self.cover((at.0 + part.left, at.1 + part.top));
        self.cover((at.0 + part.right, at.1 + part.bottom));
        self.shapes.push(Shape::Part(at, part));
    }

    /// Adds a figure with its top left corner at `corner`.
    pub fn put_corner(&mut self, corner: Point, part: Figure) {
        self.put((corner.0 - part.left, corner.1 - part.top), part);
    }

    /// Adds a text with the middle of its left side at `(x, y)`. The bars over its first line do not count.
    pub fn put_beside(&mut self, (x, y): Point, part: Figure) {
        self.put((x - part.left, y - part.bottom / 2), part);
    }

    /// The `<svg>` element, on white, with a margin.
    pub fn svg(&self, mut xml: Xml, title: &str) -> String {
        const MARGIN: Px = 12;
        let (width, height) = (self.width() + 2 * MARGIN, self.height() + 2 * MARGIN);
        let root: [(&str, &dyn Display); 7] = [
            ("xmlns", &"http://www.w3.org/2000/svg"),
            ("width", &width),
            ("height", &height),
            ("viewBox", &format!("0 0 {width} {height}")),
            ("font-family", &super::metrics::FONTS),
            ("font-size", &super::metrics::FONT_SIZE),
            // Hinting would round each letter's width up.
            ("text-rendering", &"geometricPrecision"),
        ];
        xml.element("svg", &root, |xml| {
            xml.text("title", &[], title);
            xml.empty("rect", &[("width", &width), ("height", &height), ("fill", &"white")]);
            xml.element("g", &[("fill", &"black"), ("stroke", &"black"), ("stroke-width", &1.3)], |xml| {
                self.write(xml, (MARGIN - self.left, MARGIN - self.top));
            });
        });
        xml.finish()
    }

    fn write(&self, xml: &mut Xml, origin: Point) {
        let shapes = |xml: &mut Xml| self.shapes.iter().for_each(|shape| shape.write(xml, origin));
        if self.attributes.is_empty() {
            return shapes(xml);
        }
        let attributes: Vec<_> = self.attributes.iter().map(|(key, value)| (*key, value as &dyn Display)).collect();
        xml.element("g", &attributes, shapes);
    }
}

impl Shape {
    fn write(&self, xml: &mut Xml, origin: Point) {
        let moved = |&(x, y): &Point| (origin.0 + x, origin.1 + y);
        let listed =
            |points: &[Point]| points.iter().map(moved).map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ");
        match self {
            Shape::Rect { corner, size, fill } => {
                let (x, y) = moved(corner);
                let mut attributes: Vec<(&str, &dyn Display)> =
                    vec![("x", &x), ("y", &y), ("width", &size.0), ("height", &size.1)];
                attributes.extend(fill.as_ref().map(|fill| ("fill", fill as &dyn Display)));
                xml.empty("rect", &attributes);
            }
            Shape::Line { points, class } => {
                let points = listed(points);
                let mut attributes: Vec<(&str, &dyn Display)> = vec![("points", &points), ("fill", &"none")];
                attributes.extend(class.as_ref().map(|class| ("class", class as &dyn Display)));
                xml.empty("polyline", &attributes);
            }
            Shape::Triangle(points) => xml.empty("polygon", &[("points", &listed(points))]),
            Shape::Text { baseline, text, style, anchor } => {
                let (x, y) = moved(baseline);
                let mut attributes: Vec<(&str, &dyn Display)> = vec![("x", &x), ("y", &y), ("stroke", &"none")];
                if *anchor == Anchor::Middle {
                    attributes.push(("text-anchor", &"middle"));
                }
                match style {
                    Style::Plain => {}
                    Style::Comment => attributes.extend([("font-style", &"italic" as &dyn Display), ("fill", &"#444")]),
                    Style::Title => attributes.push(("font-weight", &"bold")),
                }
                xml.text("text", &attributes, text);
            }
            Shape::Part(at, part) => part.write(xml, moved(at)),
        }
    }
}

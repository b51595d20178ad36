use lcdwire_codegen::opcodes::{OpcodeMap, Use};
use lcdwire_codegen::words::escape_html;

use super::{Block, Page, Span, Style};

/// Safe in an attribute too.
fn escaped(text: &str) -> String {
    escape_html(text).replace('"', "&quot;")
}

fn id(heading: &str) -> String {
    escaped(&heading.replace(' ', "-"))
}

fn span(span: &Span) -> String {
    let text = escaped(&span.text);
    match span.style {
        Style::Plain => text,
        Style::Code => format!("<code>{text}</code>"),
        Style::Link => format!("<a href=\"#{}\">{text}</a>", id(&span.text)),
        Style::Good => format!("<span class=good>{text}</span>"),
        Style::Weak => format!("<span class=weak>{text}</span>"),
        Style::Bad => format!("<span class=bad>{text}</span>"),
    }
}

fn each<T>(tag: &str, items: &[T], inside: impl Fn(&T) -> String) -> String {
    let end = if tag == "tr" || tag == "li" { "\n" } else { "" };
    items.iter().map(|item| format!("<{tag}>{}</{tag}>{end}", inside(item))).collect()
}

fn opcodes(map: &OpcodeMap) -> String {
    let cell = |(byte, used): (usize, &Use)| {
        let (class, title) = match used {
            Use::Free => return format!("<i>{byte:02X}</i>"),
            Use::Command(names) => ("command", &names[..]),
            Use::Bare(names) => ("bare", &names[..]),
            Use::Prefix => ("prefix", "prefix"),
        };
        format!("<b class={class} title=\"{}\">{byte:02X}</b>", escaped(title))
    };
    let cells: String = map.bytes.iter().enumerate().map(cell).collect();
    format!(
        "<figure><figcaption>{}: {} of 256 free. <b class=command>command</b> <b class=bare>bare</b> \
         <b class=prefix>prefix</b></figcaption><div class=opcodes>{cells}</div></figure>",
        escaped(&map.title()),
        map.free()
    )
}

impl Page {
    /// One file, which loads nothing and runs nothing.
    pub fn html(&self) -> String {
        let spans = |spans: &Vec<Span>| spans.iter().map(span).collect::<String>();
        let block = |block: &Block| match block {
            Block::Heading(2, text) => format!("<h2 id=\"{}\">{}</h2>", id(text), escaped(text)),
            Block::Heading(level, text) => format!("<h{level}>{}</h{level}>", escaped(text)),
            Block::Paragraph(inside) => format!("<p>{}</p>", spans(inside)),
            Block::List(items) => format!("<ul>\n{}</ul>", each("li", items, spans)),
            Block::Table(header, rows) => format!(
                "<div class=table><table><thead><tr>{}</tr></thead><tbody>\n{}</tbody></table></div>",
                each("th", header, |cell| escaped(cell)),
                each("tr", rows, |row| each("td", row, span))
            ),
            Block::Opcodes(map) => opcodes(map),
            Block::Yaml(text) => format!("<pre>{}</pre>", escaped(text)),
        };
        let (title, body) =
            (escaped(&self.title), self.blocks.iter().map(block).collect::<Vec<_>>().join("\n"));
        format!(
            "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
             <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n{body}\n</html>\n",
            include_str!("style.css")
        )
    }
}

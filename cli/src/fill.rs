//! Puts lines of text on a screen, or says which one cannot be shown.

use lcdwire::Problem;
use lcdwire_codegen::model::Painting;
use lcdwire_host::paint::Screen;

pub fn fill(screen: &mut Screen, painting: &Painting, text: &str) -> Result<(), String> {
    let Painting { display, charset, .. } = painting;
    let (rows, columns) = (display.rows, display.columns);
    screen.clear();
    for (index, line) in text.lines().enumerate() {
        let number = index + 1;
        screen.print(line).and_then(|screen| screen.print("\n")).map_err(|error| {
            match error.problem() {
                Problem::Unshowable(character) => {
                    format!("line {number} {}", charset.refusal(character))
                }
                _ if index >= rows => {
                    format!("line {number} is below the last row; the display has {rows}")
                }
                _ => format!("line {number} is longer than the display's {columns} columns"),
            }
        })?;
    }
    Ok(())
}

//! What the runtime's screen planner is told of a model.

use proc_macro2::TokenStream;
use quote::quote;

use super::protocol::{build, option};
use super::spelling::{ident, number, type_name};
use super::tables::charset_name;
use crate::model::{Brush, Grid, Painting};

pub fn all(painting: &Painting) -> TokenStream {
    let (rows, columns) = (number(painting.display.rows), number(painting.display.columns));
    let cells = number(painting.display.rows * painting.display.columns);
    let (charset, filler) =
        (charset_name(painting.charset), option(painting.charset.filler.map(number)));
    let pens = painting.pens.iter().map(|pen| {
        let place = pen.grid.map_or(quote!(Cursor), |Grid { row, step, runs_on }| {
            let (row, step) = (option(row.map(number)), number(step));
            quote!(Grid { row: #row, step: #step, runs_on: #runs_on })
        });
        let [min, max, multiple, overhead] = [pen.min, pen.text.max, pen.multiple, pen.overhead].map(number);
        let short = pen.short.map(|(len, overhead)| (number(len), number(overhead)));
        let short = option(short.map(|(len, overhead)| quote!((#len, #overhead))));
        quote!(rt::Pen { place: rt::Place::#place, min: #min, max: #max, multiple: #multiple, overhead: #overhead, short: #short })
    });
    let brushes = [
        (&painting.glyph, "Glyph"),
        (&painting.move_cursor, "MoveCursor"),
        (&painting.home, "Home"),
        (&painting.clear, "Clear"),
        (&painting.clear_row, "ClearRow"),
        (&painting.points, "Points"),
        (&painting.stop_scrolling, "StopScrolling"),
    ];
    let [glyph, move_cursor, home, clear, clear_row, ..] =
        brushes.map(|(brush, _)| option(brush.as_ref().map(|brush| number(brush.cost()))));
    let (slots, has_points, stops_scrolling) = (
        number(painting.glyph_slots),
        painting.points.is_some(),
        painting.stop_scrolling.is_some(),
    );
    let texts = painting.pens.iter().enumerate().map(|(index, pen)| {
        let index = number(index);
        step("Text", Some(quote!(pen: #index,)), &pen.brush)
    });
    let others = brushes.iter().filter_map(|(brush, name)| Some(step(name, None, brush.as_ref()?)));
    let (steps, shifts) = (texts.chain(others), painting.shifts);
    let [band, text, frame] =
        [painting.band_len(), painting.longest_text(), painting.longest_frame()].map(number);
    let runs_on = painting.runs_on();
    quote! {
        impl rt::Paint for Model {
            type Model = Self;
            type Cells = [u16; #cells];
            type Costs = [u16; #band];
            type Text = [u8; #text];
            type Frame = [u8; #frame];

            #[inline(always)]
            fn cells(&self) -> Self::Cells {
                [0; _]
            }

            #[inline(always)]
            fn costs(&self) -> Self::Costs {
                [0; _]
            }

            #[inline(always)]
            fn text(&self) -> Self::Text {
                [0; _]
            }

            #[inline(always)]
            fn frame(&self) -> Self::Frame {
                [0; _]
            }

            #[inline(always)]
            fn canvas(&self) -> &'static rt::Canvas {
                &rt::Canvas {
                    rows: #rows,
                    columns: #columns,
                    runs_on: #runs_on,
                    charset: &#charset,
                    blank: const { rt::Canvas::blank_in(&#charset) },
                    filler: #filler,
                    pens: &[#(#pens),*],
                    glyph: #glyph,
                    glyph_slots: #slots,
                    move_cursor: #move_cursor,
                    home: #home,
                    clear: #clear,
                    clear_row: #clear_row,
                    has_points: #has_points,
                    stops_scrolling: #stops_scrolling,
                    shifts: #shifts,
                }
            }

            #[inline]
            fn request<'b>(
                &self,
                step: rt::Step,
                address: u32,
                buffer: &'b mut [u8],
            ) -> Option<rt::Request<'b, &'static [rt::Hear]>> {
                match step {
                    #(#steps,)*
                    _ => None,
                }
            }
        }
    }
}

fn step(name: &str, pen: Option<TokenStream>, brush: &Brush) -> TokenStream {
    let (name, parameters) =
        (ident(name), brush.parameters.iter().map(|parameter| ident(parameter)));
    let command = build(brush.command, |field| match brush.parameters.get(field) {
        Some(&"text") => {
            let ty = type_name(&brush.command.fields[field].ty);
            quote!(#ty::planned(text)?)
        }
        parameter => {
            let parameter = parameter.map(|parameter| ident(parameter));
            quote!(rt::Number::from_number(#parameter.into())?)
        }
    });
    quote!(rt::Step::#name { #pen #(#parameters,)* .. } => rt::Protocol::request(self, &#command, address, buffer).ok())
}

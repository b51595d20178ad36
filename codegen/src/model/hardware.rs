//! How a display is powered and connected. People read this; no generated code depends on it.

/// Text that the spec leaves out is empty, and lists keep the spec's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hardware {
    pub interface: String,
    pub supply: String,
    /// Names and figures.
    pub ratings: Vec<(String, String)>,
    pub wiring: Vec<String>,
    pub connectors: Vec<Component>,
    pub jumpers: Vec<Component>,
    /// What the source does not give.
    pub unknown: Vec<String>,
    pub source: String,
}

/// A connector, jumper or switch.
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    /// As marked on the board.
    pub name: String,
    pub doc: String,
    /// Its pins or positions, and what each does.
    pub entries: Vec<(String, String)>,
}

-- Enough of Wireshark to run a dissector on a Lua that the installed tshark lacks.
-- Each line of stdin is a packet, `DIRECTION HEX`, and it prints each packet's Info column.

local anything = {}
local function itself() return anything end
setmetatable(anything, { __index = itself, __call = itself })
ProtoField, ProtoExpert, DissectorTable = anything, anything, anything
base, frametype, expert, wtap = anything, anything, anything, anything

local proto = {}
function Proto(name)
    proto.name = name:upper()
    return proto
end
Field = { new = function() return function() return { value = "lcdwire:" .. arg[2] } end end }
Dissector = { get = function() end }

local function tvb(bytes)
    local self = {}
    function self.raw() return bytes end
    function self.len() return #bytes end
    function self.tvb() return self end
    function self.range(_, at, size)
        if not at then return self end
        assert(math.type(at) == "integer" and math.type(size) == "integer" and at + size <= #bytes)
        return tvb(bytes:sub(at + 1, at + size))
    end
    return self
end

dofile(arg[1])
local number = 0
for line in io.lines() do
    local direction, hex = line:match("^(%d) (.*)$")
    local info = { append = function(_, text) print(text) end }
    local cols = setmetatable({}, { __index = { info = info }, __newindex = function() end })
    number = number + 1
    local bytes = hex:gsub("(%x%x) ?", function(byte) return string.char(tonumber(byte, 16)) end)
    proto.dissector(tvb(bytes), { number = number, p2p_dir = tonumber(direction), cols = cols }, anything)
end

-- Decoding. Lua 5.2 has no integer operators, so all else here is plain arithmetic.

local xor = bit32 and bit32.bxor or load("return function(a, b) return a ~ b end")()
local floor = math.floor

local function bit_of(number, mask)
    return floor(number / mask) % 2
end

local function utf8_char(code)
    if code < 0x80 then return string.char(code) end
    local tail, room = "", 0x40
    while code >= room do
        tail, code, room = string.char(0x80 + code % 64) .. tail, floor(code / 64), floor(room / 2)
    end
    return string.char(256 - 2 * room + code) .. tail
end

for _, charset in pairs(model.charsets) do
    charset.plain = {}
    for _, run in ipairs(charset.runs) do
        for code = run.first, run.last do
            local byte = run.byte + code - run.first
            charset.plain[byte] = charset.plain[byte] or utf8_char(code)
        end
    end
    for _, escape in ipairs(charset.escapes) do
        escape.text, escape.bytes = utf8_char(escape.code), string.char(table.unpack(escape.bytes))
    end
end

--- The character at `at`, counted from 0, and its size.
local function character(charset, bytes, at)
    local plain = at < #bytes and charset.plain[bytes:byte(at + 1)]
    if plain then return plain, 1 end
    for _, escape in ipairs(charset.escapes) do
        if bytes:sub(at + 1, at + #escape.bytes) == escape.bytes then return escape.text, #escape.bytes end
    end
end

--- Bad digits read as -1, which no field of digits allows.
local function read_number(codec, bytes, at)
    local number = 0
    for place = 1, codec.size do
        local byte = bytes:byte(at + (codec.little and codec.size + 1 - place or place))
        if codec.digits == "bcd" then
            if byte > 0x9F or byte % 16 > 9 then return -1 end
            number = number * 100 + floor(byte / 16) * 10 + byte % 16
        elseif codec.digits == "ascii" then
            if byte < 0x30 or byte > 0x39 then return -1 end
            number = number * 10 + byte - 0x30
        else
            number = number * 256 + (codec.digits == "signed" and place == 1 and byte > 127 and byte - 256 or byte)
        end
    end
    if not codec.mask then return number end
    local gathered, weight, bit = 0, 1, 1
    while bit <= codec.mask do
        if bit_of(codec.mask, bit) == 1 then
            gathered, weight = gathered + bit_of(number, bit) * weight, weight * 2
        end
        bit = bit * 2
    end
    return gathered
end

local function compute(checksum, bytes)
    local limit = floor(256 ^ checksum.size)
    local sum = checksum.init or 0
    for place = 1, #bytes do
        local byte = bytes:byte(place)
        if checksum.kind == "xor" then
            sum = xor(sum, byte)
        elseif checksum.kind == "sum" then
            sum = (sum + (checksum.negate and -byte or byte)) % limit
        elseif checksum.reflect then
            sum = xor(sum, byte)
            for _ = 1, 8 do sum = xor(floor(sum / 2), sum % 2 * checksum.poly) end
        else
            sum = xor(sum, byte * floor(limit / 256))
            for _ = 1, 8 do sum = xor(sum * 2 % limit, floor(sum * 2 / limit) * checksum.poly) end
        end
    end
    return xor(sum, checksum.xor_out or 0)
end

local function allows(numbers, number)
    for _, range in ipairs(numbers.ranges) do
        if range[1] <= number and number <= range[2] then return number % (numbers.step or 1) == 0 end
    end
    return false
end

--- Takes a word apart into `values`. Gives the first field that it doesn't suit, if any.
local function split(message, word, number, values)
    local rest = number - word.base
    for place, term in ipairs(word.terms) do
        local share, value, used = rest - (term.reserve or 0), nil, nil
        if term.table then
            for _, entry in ipairs(term.table) do
                if entry[2] <= share and (not used or entry[2] >= used) then value, used = entry[1], entry[2] end
            end
        elseif share >= 0 or #word.terms == 1 then
            local steps = floor((share - math.fmod(share, term.scale)) / term.scale)
            value, used = steps * term.divisor, steps * term.scale
        end
        if not (value and allows(message.fields[term.field], value)) or (place == #word.terms and used ~= rest) then
            return term.field
        end
        values[term.field], rest = value, rest - used
    end
end

local INCOMPLETE = { error = "incomplete" }

local function unknown(length)
    return { error = "unknown", length = length }
end

--- The size of text that is a whole message, or nil and a failure.
local function run_size(charset, piece, bytes, mode)
    local size = 0
    while true do
        local text, width = character(charset, bytes, size)
        if not text or size + width > piece.max then break end
        size = size + width
    end
    local rest = bytes:sub(size + 1, size + 8)
    local could_grow = size < piece.max and rest == ""
    for _, escape in ipairs(charset.escapes) do
        local is_cut = #escape.bytes > #rest and escape.bytes:sub(1, #rest) == rest
        could_grow = could_grow or (is_cut and size + #escape.bytes <= piece.max)
    end
    if could_grow and (mode.text_may_continue or size < piece.min) then return nil, INCOMPLETE end
    if size < piece.min then return nil, unknown(math.max(size, 1)) end
    return size
end

local function piece_size(message, piece, bytes, at, counted, mode)
    if piece.literal then
        for place = 1, math.min(#piece.literal, #bytes - at) do
            if bytes:byte(at + place) ~= piece.literal[place] then return nil, unknown(at + place) end
        end
        return #piece.literal
    elseif piece.extent == "counted" then
        return counted[piece.field]
    elseif piece.extent == "until" then
        local stop = bytes:sub(at + 1, at + piece.max + 1):find(string.char(piece.stop), 1, true)
        if stop then return stop - 1 end
        return nil, #bytes - at <= piece.max and INCOMPLETE or unknown(at + piece.max + 1)
    elseif piece.extent == "run" then
        return run_size(model.charsets[message.fields[piece.field].charset], piece, bytes, mode)
    end
    return piece.extent and piece.max or piece.codec.size
end

--- Finds each piece's bytes, and checks all that says whether this is the message at all.
local function walk(message, form, bytes, mode)
    local spans, counted, at = {}, {}, 0
    for place, piece in ipairs(form) do
        local size, failure = piece_size(message, piece, bytes, at, counted, mode)
        if not size or at + size > #bytes then return nil, failure or INCOMPLETE end
        local number, fits = piece.codec and read_number(piece.codec, bytes, at), true
        if piece.address then
            fits = allows(model.address, number)
        elseif piece.selects then
            fits = not split(message, piece, number, {})
        elseif piece.measures then
            local measured = (number - piece.plus) * piece.unit
            fits = (piece.defines or counted[piece.measures] == measured)
                and piece.min <= measured and measured <= piece.max and measured % piece.multiple == 0
            counted[piece.measures] = measured
        elseif piece.checksum and number ~= compute(piece.checksum, bytes:sub(piece.skip + 1, at)) then
            return nil, { error = "checksum", length = at + size }
        end
        if not fits then return nil, unknown(at + size) end
        spans[place], at = { piece = piece, at = at, size = size, number = number }, at + size
    end
    return spans, at
end

local function read_text(field, bytes)
    local first, last, pad = 1, #bytes, field.pad
    while pad and pad.strip and first <= last and bytes:byte(pad.left and first or last) == pad.byte do
        if pad.left then first = first + 1 else last = last - 1 end
    end
    local shown = bytes:sub(first, last)
    local padded = pad and math.ceil(math.max(#shown, 1) / pad.multiple) * pad.multiple or #shown
    if #shown < field.min or #shown > field.max or padded ~= #bytes then return nil end
    local characters, at = {}, 0
    while at < #shown do
        local text, width = character(model.charsets[field.charset], shown, at)
        if not text then return nil end
        characters[#characters + 1], at = text, at + width
    end
    return table.concat(characters)
end

local function read_list(field, codec, bytes)
    local items = {}
    for at = 0, #bytes - 1, codec.size do
        items[#items + 1] = read_number(codec, bytes, at)
        if not allows(field, items[#items]) then return nil end
    end
    return #items >= field.min and items or nil
end

local function read_values(message, spans, bytes, length)
    local found = { message = message, values = {}, spans = spans, length = length }
    local blamed, total, limit = nil, 0, message.limit
    for _, span in ipairs(spans) do
        local piece = span.piece
        if piece.address then
            found.address = span.number
        elseif piece.terms then
            blamed = blamed or split(message, piece, span.number, found.values)
        elseif piece.extent then
            local field, own = message.fields[piece.field], bytes:sub(span.at + 1, span.at + span.size)
            local value = piece.item and read_list(field, piece.item, own) or not piece.item and read_text(field, own)
            found.values[piece.field], blamed = value, blamed or not value and piece.field
            if limit and limit.field == piece.field then total = limit.size_factor * span.size end
        end
    end
    if limit and not blamed then
        for _, factor in ipairs(limit.factors) do total = total + factor[2] * found.values[factor[1]] end
        blamed = (total < limit.min or total > limit.max) and limit.field
    end
    if blamed then return { error = "value", message = message, field = message.fields[blamed], length = length } end
    return found
end

local RANKS = { unknown = 0, checksum = 1, value = 2, incomplete = 3 }

--- Whichever of two failures says more. The first wins a tie.
local function more_telling(first, second)
    local is_further = first.error == "unknown" and second.error == "unknown" and second.length > first.length
    return (is_further or RANKS[second.error] > RANKS[first.error]) and second or first
end

--- The first of `candidates` that `bytes` begin with, or the failure that says most.
local function decode(candidates, bytes, mode)
    local best = bytes == "" and INCOMPLETE or unknown(1)
    for _, message in ipairs(candidates) do
        for _, form in ipairs(mode.anchored and message.loose and {} or message.forms) do
            local spans, outcome = walk(message, form, bytes, mode)
            if spans then outcome = read_values(message, spans, bytes, outcome) end
            if not outcome.error then return outcome end
            best = more_telling(best, outcome)
        end
    end
    return best
end

--- The replies that can follow `request`, which may be nil.
local function replies_to(request)
    local answers, candidates = {}, {}
    for _, name in ipairs(request and request.replies or {}) do answers[name] = true end
    for _, reply in ipairs(model.replies) do
        if request and (reply.role ~= "answer" or answers[reply.name]) or not (request or reply.needs_request) then
            candidates[#candidates + 1] = reply
        end
    end
    return candidates
end

--- The first stretch of `held` and its size, or nil until more bytes settle it. `flow` is "running",
--- "paused" or "ended". Bad bytes end early where a message starts inside them.
local function cut(read, held, flow)
    local outer = held ~= "" and read(held, { text_may_continue = flow == "running" })
    local function is_unsettled(outcome) return outcome.error == "incomplete" and flow ~= "ended" end
    if not outer or is_unsettled(outer) then return nil end
    local length = outer.length or #held
    for at = 1, outer.error and length - 1 or 0 do
        local inner, starts_here = read(held:sub(at + 1), { anchored = true }), false
        if is_unsettled(inner) then
            return nil
        elseif inner.error then
            starts_here = outer.error == "unknown" and (inner.error == "checksum" or inner.error == "value")
        elseif outer.error ~= "value" then
            starts_here = outer.error ~= "incomplete" or inner.length > 1
        elseif at + inner.length > length then
            local after = read(held:sub(length + 1), {})
            if is_unsettled(after) then return nil end
            starts_here = after.error ~= nil
        end
        if starts_here then return outer, at end
    end
    return outer, length
end

-- Outside Wireshark, the file is a module that only decodes.
if not Proto then
    return { model = model, decode = decode, replies_to = replies_to, cut = cut }
end

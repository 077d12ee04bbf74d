-- Changes one session's entry in a network's books, and the totals with it. NetworkBooks describes the three operations.
-- KEYS[1] the entries of the session's partition; KEYS[2] the totals, under each UE and under '*' for the link.
-- ARGV[1] the operation; ARGV[2] the session; ARGV[3] its booking as an entry; the rest depends on the operation.
-- An entry is: UE, revision, time, and six figures (calls, uplink and downlink of the UE, then of the link).
local entries, totals = KEYS[1], KEYS[2]
local operation, session = ARGV[1], ARGV[2]

local SIX = '(%d+) (%d+) (%d+) (%d+) (%d+) (%d+)'

local function numbers(a, b, c, d, e, f)
  return {a + 0, b + 0, c + 0, d + 0, e + 0, f + 0}
end

local function parse(entry)
  local ue, revision, time, figures = string.match(entry, '(%S+) (%d+) (%d+) (.*)')
  return {ue = ue, revision = revision + 0, time = time, figures = numbers(string.match(figures, SIX))}
end

local stored = redis.call('HGET', entries, session)
local new = parse(ARGV[3])
local old = stored and parse(stored) or {ue = new.ue, revision = 0, figures = {0, 0, 0, 0, 0, 0}}
if operation == 'settle' and (not stored or old.revision > new.revision) then
  return false
elseif operation == 'correct' and (stored or '') ~= ARGV[4] then
  return false
end

-- What the other calls have booked.
local found = redis.call('HMGET', totals, new.ue, '*', old.ue)
local others = numbers(string.match((found[1] or '0 0 0') .. ' ' .. (found[2] or '0 0 0'), SIX))
local moves = old.ue ~= new.ue
for i = moves and 4 or 1, 6 do
  others[i] = others[i] - old.figures[i]
end

local reply = 'done'
if operation == 'reserve' then -- ARGV[4] the six limits; ARGV[5] 'always' to book whether or not it fits.
  local limits, exceeded = numbers(string.match(ARGV[4], SIX)), 0
  for i = 6, 1, -1 do
    local held = (i > 3 or not moves) and old.figures[i] or 0
    if new.figures[i] > held and others[i] + new.figures[i] > limits[i] then
      exceeded = i
    end
    new.figures[i] = math.max(new.figures[i], held)
  end
  reply = exceeded == 0 and '0 0 0 0 0 0 0' or string.format('%d %d %d %d %d %d %d', exceeded, unpack(others))
  if exceeded > 0 and ARGV[5] ~= 'always' then
    return reply
  end
  new.revision = math.max(new.revision, old.revision)
end

local sums = {}
for i = 1, 6 do
  sums[i] = others[i] + new.figures[i]
end
local function setTotal(field, list, first)
  if list[first] > 0 then
    write('HSET', totals, field, string.format('%d %d %d', unpack(list, first, first + 2)))
  else
    write('HDEL', totals, field)
  end
end
if new.figures[1] == 0 then
  write('HDEL', entries, session)
else
  write('HSET', entries, session, string.format('%s %d %s %d %d %d %d %d %d', new.ue, new.revision, new.time, unpack(new.figures)))
end
setTotal(new.ue, sums, 1)
if moves then
  local left = {string.match(found[3] or '0 0 0', '(%d+) (%d+) (%d+)')}
  setTotal(old.ue, {left[1] - old.figures[1], left[2] - old.figures[2], left[3] - old.figures[3]}, 1)
end
setTotal('*', sums, 4) -- Last, since only this can empty the key.
return reply

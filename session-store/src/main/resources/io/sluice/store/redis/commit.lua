-- Writes a session, and runs the commands that go with that, if it is still as its writer read it.
-- KEYS[1] the session; ARGV[1] the header read and ARGV[2] the new value, each empty for "no session";
-- then, for each command, its number of words and the words. All keys share the session's hash tag.
-- Returns nil when done, else the session as it now is.
local key, value = KEYS[1], ARGV[2]
local header = redis.call('GETRANGE', key, '0', '8')
if header ~= ARGV[1] then
  if header == string.sub(value, 1, 9) then
    return false -- this very write, replayed
  end
  return redis.call('GET', key) or ''
end
if value == '' then
  redis.call('DEL', key)
else
  redis.call('SET', key, value)
end
local at = 3
while at <= #ARGV do
  local last = at + ARGV[at]
  redis.call(unpack(ARGV, at + 1, last))
  at = last + 1
end
return false

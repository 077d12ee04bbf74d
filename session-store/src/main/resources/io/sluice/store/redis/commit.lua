-- Runs a list of commands if a session is still as its writer read it.
-- KEYS[1] the session; ARGV[1] the header read and ARGV[2] the header written, each empty for "no session";
-- then, for each command, its number of words and the words. All keys share the session's hash tag.
-- Returns nil when done, else the session as it now is.
local header = redis.call('GETRANGE', KEYS[1], 0, 8)
if header ~= ARGV[1] then
  if header == ARGV[2] then
    return false -- this very write, replayed
  end
  return redis.call('GET', KEYS[1]) or ''
end
local at = 3
while at <= #ARGV do
  local last = at + ARGV[at]
  redis.call(unpack(ARGV, at + 1, last))
  at = last + 1
end
return false

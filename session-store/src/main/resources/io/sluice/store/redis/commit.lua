-- Writes a session, and runs the commands that go with that, if it is still as its writer read it.
-- KEYS[1] the session, then the commands' keys. ARGV[1] the header read and ARGV[2] the new value, each empty for "no
-- session"; ARGV[3] 'new' if this starts a call, else empty; then the commands.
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
elseif ARGV[3] == 'new' then
  redis.call('SET', key, value) -- the only write that a full Redis refuses
else
  write('SET', key, value)
end
runCommands(4)
return false

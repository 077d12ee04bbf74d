-- Writes a session, and runs the commands that go with that, if it is still as its writer read it.
-- KEYS[1] the session, then the commands' keys. ARGV[1] the header read and ARGV[2] the new value, each empty for "no
-- session"; ARGV[3] 'new' if this starts a call, else empty; then the commands.
-- Returns nil when done, else the session as it now is.
local key, header, value = KEYS[1], ARGV[1], ARGV[2]
local isUpdate = header ~= '' and value ~= '' and ARGV[3] ~= 'new'

-- An update writes first, and puts the old value back if another writer came between. That is rare, and not looking
-- first saves ten Redis commands a call.
local found
if isUpdate then
  found = write('SET', key, value, 'XX', 'GET') or ''
else
  found = redis.call('GET', key) or ''
end
if string.sub(found, 1, 9) ~= header then
  if string.sub(found, 1, 9) == string.sub(value, 1, 9) then
    return false -- this very write, replayed
  end
  if isUpdate and found ~= '' then
    write('SET', key, found)
  end
  return found
end

if value == '' then
  redis.call('DEL', key)
elseif ARGV[3] == 'new' then
  redis.call('SET', key, value) -- the only write that a full Redis refuses
elseif not isUpdate then
  write('SET', key, value)
end
runCommands(4)
return false

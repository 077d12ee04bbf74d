-- Restores a session's index entries, if the session is still as it was read.
-- KEYS[1] the session, then the commands' keys. ARGV[1] the header read, then the commands.
-- Returns how many entries were missing or wrong.
if redis.call('GETRANGE', KEYS[1], '0', '8') ~= ARGV[1] then
  return 0
end
return runCommands(2)

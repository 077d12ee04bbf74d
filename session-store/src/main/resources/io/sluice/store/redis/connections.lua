-- The connections of one GGSN.
-- KEYS[1] newest epoch by PEPID; KEYS[2] "epoch:PEPID" by the time its bearers count as deleted; KEYS[3] details by PEPID.
-- ARGV[1] the operation; ARGV[2] the PEPID; ARGV[3] an epoch; ARGV[4] a time; the rest depends on the operation.
local epochs, ends, details = KEYS[1], KEYS[2], KEYS[3]
local operation, pep, epoch, time = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4]
local newest = tonumber(redis.call('HGET', epochs, pep) or 0)

local function name(of)
  return string.format('%d:%s', of, pep)
end

local function older()
  local found = {}
  for _, connection in ipairs(redis.call('ZRANGE', ends, 0, -1)) do
    local number, owner = string.match(connection, '^(%d+):(.*)$')
    if owner == pep and tonumber(number) < epoch then
      found[#found + 1] = connection
    end
  end
  return found
end

local function register()
  write('HSET', epochs, pep, string.format('%d', epoch))
  write('HSET', details, pep, ARGV[5])
  return write('ZADD', ends, time, name(epoch))
end

if operation == 'open' then -- ARGV[5] details; ARGV[6] when older connections end; ARGV[7] the prefix of their channels
  epoch = math.max(epoch, newest + 1)
  for _, connection in ipairs(older()) do
    write('ZADD', ends, ARGV[6], connection)
    redis.call('PUBLISH', ARGV[7] .. connection, '')
  end
  register()
  return epoch
elseif operation == 'renew' then -- ARGV[5] details. Returns -1 if replaced, 1 if it had been forgotten, else 0
  return newest > epoch and -1 or register()
elseif operation == 'close' then
  if newest > epoch then
    return write('ZADD', ends, 'NX', time, name(epoch))
  end
  redis.call('HDEL', details, pep)
  return write('ZADD', ends, time, name(epoch))
elseif operation == 'end-older' then
  for _, connection in ipairs(older()) do
    write('ZADD', ends, time, connection)
  end
elseif operation == 'fence' then -- its bearers are about to be deleted, so it must not be renewed
  if newest == epoch then
    write('HINCRBY', epochs, pep, 1)
    redis.call('HDEL', details, pep)
  end
elseif operation == 'forget' then
  local forgotten = name(epoch)
  epoch = math.huge
  local known = #older()
  if redis.call('ZREM', ends, forgotten) == known then -- it was the GGSN's last
    redis.call('HDEL', epochs, pep)
    redis.call('HDEL', details, pep)
  end
end
return 0

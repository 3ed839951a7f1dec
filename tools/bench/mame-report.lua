-- MAME's 80186 has no serial port: print the report that firmware/harness.inc leaves in RAM.
local DONE, REPORT, REPORT_SIZE = 0x4FE, 0x500, 10
local memory = manager.machine.devices[":maincpu"].spaces["program"]

emu.register_frame_done(function()
  if memory:read_u16(DONE) ~= 0x600D then return end
  for address = REPORT, REPORT + REPORT_SIZE - 1 do
    io.write(string.char(memory:read_u8(address)))
  end
  io.flush()
  manager.machine:exit()
end)

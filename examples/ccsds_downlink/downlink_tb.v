// Sends the soft symbols of symbols.hex to the receiver, a pair on each clock, and prints a line for
// each frame: its bytes, whether it failed, its polarity, and the symbols and bytes corrected.
module downlink_tb;
  parameter PAIRS = 1;

  reg aclk = 0;
  reg aresetn = 0;
  always #5 aclk = !aclk;
  always @(posedge aclk) aresetn <= 1;

  // The earlier symbol of a pair is its low byte.
  reg [15:0] pairs[0:PAIRS-1];
  initial $readmemh("symbols.hex", pairs);

  integer sent = 0;
  wire s_tready;
  always @(posedge aclk) if (s_tready) sent <= sent + 1;
  always @(posedge aclk) if (sent == PAIRS - 1) $finish;

  wire [7:0] m_tdata;
  wire [5:0] m_tuser;
  wire [12:0] channel_errors;
  wire m_tlast, m_tvalid, inverted;

  downlink_decoder receiver (
      .aclk(aclk),
      .aresetn(aresetn),
      .s_axis_tdata(pairs[sent]),
      .s_axis_tvalid(aresetn),
      .s_axis_tready(s_tready),
      .m_axis_tdata(m_tdata),
      .m_axis_tkeep(),
      .m_axis_tlast(m_tlast),
      .m_axis_tuser(m_tuser),
      .m_axis_tvalid(m_tvalid),
      .m_axis_tready(1'b1),
      .locked(),
      .inverted(inverted),
      .channel_errors(channel_errors)
  );

  always @(posedge aclk)
    if (m_tvalid) begin
      $write("%h", m_tdata);
      if (m_tlast) $display(" %0d %0d %0d %0d", m_tuser[0], inverted, channel_errors, m_tuser[5:1]);
    end
endmodule

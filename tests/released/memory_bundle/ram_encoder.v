// Code:      secded-8-4, Hsiao code, which corrects one error and detects two; n = 8, k = 4
// Design:    syndrome, parallel
// Guarantee: Corrects any 1 bit error in a word; accepts only a codeword at most 1 away.
// Made by:   majlogic 0.2.0; to make it again, run in this folder
// Command:   majlogic memory secded-8-4 --form parallel --name ram --depth 3 -o .
// Licence:   This generated file is yours, to use, change and license as you wish.

// A register whose name ends in _q1, _q2 and so on delays a value by that many clocks.
// (a & s) | (b & ~s) is a multiplexer that keeps clear of an iCE40's slow enable pins.
// The core has no delays, so it suits any timescale, or none.
// verilator lint_off TIMESCALEMOD

// A word each clock. It has the design's pipeline, up to the levels of its widest XOR.
module ram_encoder (
  input  wire clk,
  input  wire rst,
  input  wire [3:0] s_axis_tdata,
  input  wire s_axis_tvalid,
  output wire s_axis_tready,
  output wire [7:0] m_axis_tdata,
  output wire m_axis_tvalid,
  input  wire m_axis_tready,
  output wire m_axis_tlast
);
  wire unused = &{1'b0, clk};
  wire result_0;
  wire result_1;
  wire result_2;
  wire result_3;

  assign result_0 = ^s_axis_tdata[2:0];
  assign result_1 = ^{s_axis_tdata[3], s_axis_tdata[1:0]};
  assign result_2 = ^{s_axis_tdata[3:2], s_axis_tdata[0]};
  assign result_3 = ^s_axis_tdata[3:1];

  assign s_axis_tready = m_axis_tready;
  assign m_axis_tdata = {s_axis_tdata, result_3, result_2, result_1, result_0};
  assign m_axis_tvalid = s_axis_tvalid & ~rst;
  assign m_axis_tlast = 1'b1;
endmodule

// verilator lint_on TIMESCALEMOD

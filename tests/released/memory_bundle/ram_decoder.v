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

// Corrects one error in a word: it flips the bit whose column of the checks is the syndrome.
//
// A syndrome that is neither zero nor a column raises `failed`. The parallel form takes a word
// each clock, and its latency is the design's pipeline. The serial form gathers a word for it.
module ram_decoder (
  input  wire clk,
  input  wire rst,
  input  wire [7:0] s_axis_tdata,
  input  wire s_axis_tvalid,
  output wire s_axis_tready,
  output wire [3:0] m_axis_tdata,
  output wire m_axis_tvalid,
  input  wire m_axis_tready,
  output wire m_axis_tlast,
  output wire failed,
  output wire errors
);
  wire unused = &{1'b0, clk};
  wire check_0;
  wire check_1;
  wire check_2;
  wire check_3;
  wire corrected_4;
  wire corrected_5;
  wire corrected_6;
  wire corrected_7;
  wire status_1;
  wire status_0;

  assign check_0 = ^{s_axis_tdata[6:4], s_axis_tdata[0]};
  assign check_1 = ^{s_axis_tdata[7], s_axis_tdata[5:4], s_axis_tdata[1]};
  assign check_2 = ^{s_axis_tdata[7:6], s_axis_tdata[4], s_axis_tdata[2]};
  assign check_3 = ^{s_axis_tdata[7:5], s_axis_tdata[3]};
  assign corrected_4 = s_axis_tdata[4] ^ (check_0 & (check_1 & check_2));
  assign corrected_5 = s_axis_tdata[5] ^ (check_0 & (check_1 & check_3));
  assign corrected_6 = s_axis_tdata[6] ^ (check_0 & (check_2 & check_3));
  assign corrected_7 = s_axis_tdata[7] ^ (check_1 & (check_2 & check_3));
  assign status_1 = check_0 ^ (check_1 ^ (check_2 ^ check_3));
  assign status_0 = check_3 ? (check_0 ^ (check_1 ^ check_2)) : check_2 ? (check_0 ^ check_1) :
      (check_0 & check_1);

  assign s_axis_tready = m_axis_tready;
  assign m_axis_tdata = {corrected_7, corrected_6, corrected_5, corrected_4};
  assign m_axis_tvalid = s_axis_tvalid & ~rst;
  assign m_axis_tlast = 1'b1;
  assign failed = status_0;
  assign errors = status_1;
endmodule

// verilator lint_on TIMESCALEMOD

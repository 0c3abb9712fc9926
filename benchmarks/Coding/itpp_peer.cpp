// IT++'s decoder as a peer, at its fastest: min-sum without a table, and no syndrome checks.
#include <algorithm>
#include <itpp/comm/ldpc.h>

namespace {
itpp::LDPC_Code *code;
}

// The shifts go row by row, with -1 where the base graph has no edge.
extern "C" void set_up(const int *shifts, int rows, int columns, int lifting_size, int iterations)
{
    itpp::BLDPC_Parity parity(itpp::imat(shifts, rows, columns, true), lifting_size);
    code = new itpp::LDPC_Code(&parity, nullptr, false);
    code->set_llrcalc(itpp::LLR_calc_unit(12, 0, 7));
    code->set_exit_conditions(iterations, false, false);
}

// LLRs have 12 fractional bits, and are replaced by the decoded ones.
extern "C" void decode(int *llrs)
{
    itpp::QLLRvec decoded;
    code->bp_decode(itpp::QLLRvec(llrs, code->get_nvar()), decoded);
    std::copy_n(decoded._data(), decoded.size(), llrs);
}

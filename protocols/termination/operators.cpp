#include "protocols/termination/operators.hpp"

#include <utility>

namespace tactus::protocols::expressions {
namespace {

class UnaryCell final : public Cell {
 public:
  UnaryCell(Unary op, CellPointer operand)
      : Cell(operand->shape()), op_(op), operand_(std::move(operand)) {}

  void refresh(Ticks now) override {
    operand_->refresh(now);
    widen(operand_->width());
    operand_->changes().drain([this](std::size_t instance) {
      apply(op_, operand_->at(instance), result_);
      store(instance, result_);
    });
  }

 private:
  Unary op_;
  CellPointer operand_;
  Value result_;
};

Shape common_shape(const std::vector<CellPointer>& operands) {
  for (const CellPointer& operand : operands) {
    if (!operand->is_shared()) return operand->shape();
  }
  return {};
}

class ChainCell final : public Cell {
 public:
  ChainCell(std::vector<CellPointer> operands, std::vector<Binary> operators)
      : Cell(common_shape(operands)),
        operands_(std::move(operands)),
        operators_(std::move(operators)),
        stale_(width()) {}

  void refresh(Ticks now) override {
    bool all_stale = false;
    for (const CellPointer& operand : operands_) {
      operand->refresh(now);
      if (operand->is_shared()) {
        operand->changes().drain([&](std::size_t) { all_stale = true; });
      } else {
        if (widen(operand->width())) stale_.widen(width());
        operand->changes().drain([this](std::size_t instance) { stale_.insert(instance); });
      }
    }
    if (all_stale) {
      for (std::size_t instance = 0; instance < width(); ++instance) stale_.insert(instance);
    }
    stale_.drain([this](std::size_t instance) { work_out(instance); });
  }

 private:
  const Value& operand(std::size_t place, std::size_t instance) const {
    const Cell& cell = *operands_[place];
    return cell.at(cell.is_shared() ? 0 : instance);
  }

  void work_out(std::size_t instance) {
    const Value* left = &operand(0, instance);
    for (std::size_t i = 0; i < operators_.size(); ++i) {
      apply(operators_[i], *left, operand(i + 1, instance), result_);
      left = &result_;
    }
    store(instance, result_);
  }

  std::vector<CellPointer> operands_;
  std::vector<Binary> operators_;
  InstanceSet stale_;
  Value result_;
};

}  // namespace

CellPointer unary_cell(Unary op, CellPointer operand) {
  return std::make_unique<UnaryCell>(op, std::move(operand));
}

CellPointer chain_cell(std::vector<CellPointer> operands, std::vector<Binary> operators) {
  return std::make_unique<ChainCell>(std::move(operands), std::move(operators));
}

}  // namespace tactus::protocols::expressions

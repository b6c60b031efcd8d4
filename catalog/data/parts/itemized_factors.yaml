part: itemized_factors
title: Land, working capital and fixed costs as shares of the units' capital cost
parameters:
  # Despite their names these are fractions. The upper limits catch 5 written for 5 %.
  land_cost_percent_FCI: {min: 0, max: 1, description: Land}
  working_capital_percent_FCI: {min: 0, max: 1, description: Working capital}
  salaries_percent_FCI: {min: 0, max: 1 / year, description: Salaries}
  benefit_percent_of_salary: {value: 0.9, min: 0, max: 3, description: "Benefits, as a share of salaries"}
  maintenance_costs_percent_FCI: {min: 0, max: 1 / year, description: Maintenance}
  laboratory_fees_percent_FCI: {min: 0, max: 1 / year, description: Laboratory fees}
  insurance_and_taxes_percent_FCI: {min: 0, max: 1 / year, description: Insurance and taxes}
capital_lines:
  land_cost: land_cost_percent_FCI * aggregate_capital_cost
  working_capital: working_capital_percent_FCI * aggregate_capital_cost
fixed_lines:
  salary_cost: salaries_percent_FCI * aggregate_capital_cost
  benefits_cost: benefit_percent_of_salary * salary_cost
  maintenance_cost: maintenance_costs_percent_FCI * aggregate_capital_cost
  laboratory_cost: laboratory_fees_percent_FCI * aggregate_capital_cost
  insurance_and_taxes_cost: insurance_and_taxes_percent_FCI * aggregate_capital_cost
totals:
  # The first branch takes in the capital lines of a basis that extends this one.
  total_investment_factor: >-
    aggregate_capital_cost > 0 ? 1 + sum_of_capital_lines / aggregate_capital_cost
    : 1 + land_cost_percent_FCI + working_capital_percent_FCI
  maintenance_labor_chemical_factor:
    formula: >-
      salaries_percent_FCI * (1 + benefit_percent_of_salary) + maintenance_costs_percent_FCI
      + laboratory_fees_percent_FCI + insurance_and_taxes_percent_FCI
    unit: 1/year

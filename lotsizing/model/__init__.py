"""COST EVALUATION: what a problem is, and what a plan for it costs. Lesson 01 in code.

Read in this order:

parts        Facility, Link and JointSetup
equations    the paper's model: total demand Y, inventory I and the costs
plan         evaluate, which applies those equations to a table of lots
violations   the rules that a plan can break
feasibility  the latest plan, which is feasible if any plan is

The rest can wait until you need it:

problem      Problem, which puts the parts together and checks them
costs        discounts and other concave curves
resources    machines that facilities share, which the paper does not have
fields       one table of the fields of a facility and of a resource
exact        quantities without rounding
editing      changes to a problem's shape
schema       a problem as a dictionary, and back
"""

"""The job that the workflow's campaign rules run."""

import argparse
import sys
from pathlib import Path

from tieline.campaigns.plan import CampaignPlan
from tieline.console import guarded


def main() -> None:
    parser = argparse.ArgumentParser(description="One job of a campaign, or without --model its summary.")
    parser.add_argument("--model")
    parser.add_argument("--job", type=int)
    parser.add_argument("--literature")
    parser.add_argument("campaign", type=Path)
    parser.add_argument("results", type=Path)
    arguments = parser.parse_args()
    plan = CampaignPlan(arguments.campaign, arguments.results, arguments.literature)
    if arguments.model:
        from tieline.campaigns import job

        job.run(plan, arguments.model, arguments.job)
    else:
        from tieline.campaigns import summary

        summary.summarise(plan)


sys.exit(guarded(main))

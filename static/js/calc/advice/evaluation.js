import { GOOD_EU } from "../../../dist/policy.json";
import { roundShown } from "../field/grades.js";
import { against, gradeTest } from "../field/grading.js";
import { survey } from "../field/survey.js";
import { waterHazard } from "../site/water.js";
import { plan } from "./actions.js";
import { nameCauses } from "./causes.js";
import { euInterval, find } from "./findings.js";
import { foretell } from "./forecasts.js";
import { known } from "./known.js";
import { nextStep } from "./next_step.js";
import { emittersOf, extraWaterPct, seasonCost } from "./season.js";
import { judge, notices } from "./verdict.js";
import { watering } from "./watering.js";

/** @typedef {ReturnType<typeof evaluate>} Evaluation */

/** @param {import("../../types").FieldTest} test */
export function evaluate(test) {
  const graded = gradeTest(test);
  const [{ overall }, lines] = [graded, survey(test).filter((line) => line.spots.length)];

  const water = waterHazard(test.water);
  const told = known(test, lines, water);
  const found = find(told, lines, overall.eu);
  overall.eu_interval = euInterval(found, overall.n);
  const sound_lph = told.dueLph || found.trend.meanLph;
  for (const mark of graded.laterals.flatMap(({ marks }) => marks))
    [mark.sound_pct, mark.sound_band] = against(mark.flow_lph, sound_lph);

  const causes = nameCauses(found, roundShown(overall.eu, 1) < GOOD_EU, overall.n);
  const actions = plan(told, causes, water);
  const next = nextStep(found, causes, actions);
  const extra_water_pct = extraWaterPct(overall.eu);
  const season = seasonCost(test, lines, overall.mean_lph, extra_water_pct);
  return {
    ...{ ...graded, causes, next, sound_lph, extra_water_pct, water, season },
    ...foretell(found, causes, actions, overall, season, sound_lph),
    watering: watering(test, overall, emittersOf(test, lines)),
    verdict: judge(overall, told.dueLph, causes, actions),
    notices: notices(found, overall, causes, next.enough),
  };
}

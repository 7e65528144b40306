export const english = [
  'The council voted 7 to 2 on Tuesday to close the old bridge for repairs, which are expected to last until May 2028.',
  'Engineers found that salt from winter gritting had eaten through nearly a third of the steel (about 40 tonnes).',
  '"We cannot keep patching it," said Ms Okafor, who chairs the transport committee.',
  'A ferry will run every 15 minutes between 6:30 and 22:00; bicycles travel free.',
  'Shopkeepers on the east bank fear that they will lose up to 25% of their trade.',
  'Samples were dried at 60 degrees for 48 hours, weighed twice, and stored in sealed jars.',
  'The mean yield was 3.74 kg per plot, against 2.91 kg in the control group.',
  'Earlier work by Lindqvist and Rao [12] reported a weaker effect, though their season was unusually dry.',
  'If the pump fails to start, check fuse F10 and hold the RESET button for five seconds.',
  'Nobody had told the driver that the road was closed, so we waited an hour in the rain.',
  "I think it's better to leave before dark, don't you?",
  'Quarterly revenue rose to $1,208,500, while costs (excluding rent) fell slightly.',
  'Knead the dough until it is smooth, cover it with a damp cloth, and let it rise overnight.',
  'Visitors must sign in at Gate 3B and wear a badge at all times.',
  'Why do migrating geese fly in a wedge? Each bird rides the rising air behind its neighbour.',
  'The library keeps its oldest maps in a cool, dark room on the ground floor.',
];

export const chinese = [
  '市政府昨天宣布，老城区的三座桥梁将从5月起分批维修，预计工期为18个月。',
  '施工期间，渡轮每15分钟一班，市民凭交通卡可免费乘坐。',
  '“我们不能再拖下去了。”负责该项目的工程师告诉记者。',
  '实验结果表明，改良后的土壤含水量提高了12.6%，作物产量也明显增加。',
  '样品在60℃下烘干48小时后称重，每组重复测量三次（见表2）。',
  '今年前三季度，全省粮食、蔬菜和水果的产量均创历史新高。',
  '图书馆新增了电子阅览室，读者可以通过Wi-Fi查阅两万多种期刊。',
  '为什么候鸟要排成人字形飞行？因为这样最省力。',
  '会议强调，各部门要加强协调配合，确保各项任务按时完成。',
  '他在《山村纪事》中写道：故乡的河流，是童年最长的记忆。',
  '如果设备无法启动，请检查电源线，并长按RESET键五秒钟。',
  '公司第二季度营业收入为3.8亿元，同比增长21%；研发投入继续增加。',
];

/** Whole sentences, of at least `length` characters in all. */
export function passage(pick, sentences, length) {
  const chosen = [];
  while (chosen.join('').length < length) chosen.push(pick(sentences));
  return chosen.join(sentences === chinese ? '' : ' ');
}

/** English broken into lines of at most `length` characters. */
export function wrappedLines(pick, count, length) {
  return passage(pick, english, count * length)
    .match(new RegExp(`\\S.{0,${length - 1}}(?= |$)`, 'g'))
    .slice(0, count);
}
